"""What a column holds, judged by its header."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from tspmeta._tables.metrics import GEOGRAPHIC_METRICS

# Without accents. The words for a name and for a cost are in order of preference.
_WORDS = {
    "latitude": "lat latitude lattitude latitud latitudine latitudinea breite breitengrad breedte "
    "breedtegraad breddegrad bredde breddgrad leveysaste szerokosc sirka sirina szelesseg enlem "
    "platuma platums laiuskraad широта πλατοσ 纬度 緯度",
    "longitude": "lon lng long longitude longtitude longitud longitudine longitudinea lange laenge "
    "langengrad laengengrad lengte lengtegraad lengdegrad lengde længdegrad langdgrad pituusaste "
    "długosc dlugosc delka dlzka duzina dolzina hosszusag boylam ilguma garums pikkuskraad долгота "
    "довгота дължина μηκοσ 经度 経度",
    "x": "x easting east rechtswert ostwert abscisse xcoord xcoordinate posx",
    "y": "y northing north hochwert nordwert ordonnee ycoord ycoordinate posy",
    "z": "z zcoord zcoordinate posz",
    "name": "name customer client company business shop store recipient patient kunde klant "
    "cliente place city town label title stop location site station nom nombre naam nome navn "
    "namn nimi nazwa nazev nev название ort stadt ville ciudad citta plaats address id",
    "from": "from source src origin orig tail u start von van de desde da",
    "to": "to target dst dest destination head v end nach naar vers hasta",
    "cost": "weight cost costs time duration seconds minutes distance dist length metres meters km "
    "miles w value kosten entfernung afstand cout distancia distanza",
    "address": "address addresses addr street road postcode zip zipcode postal housenumber strasse "
    "str hausnummer plz adresse anschrift adres straat huisnummer rue calle direccion indirizzo "
    "morada ulica osoite",
}
_KNOWN = {role: words.split() for role, words in _WORDS.items()}
_GLUED = ((("latitude", "lat"), ("longitude", "long", "lon", "lng")), (("x",), ("y",)))
_MOST_TITLES = 200
# Words that may stand beside "from" and "to".
_NODE = "id|node|name|stop|city|town|vertex|index|junction|station|place|location|site|(way)?point"


@lru_cache(maxsize=1 << 14)
def words_of(title: str) -> tuple[str, ...]:
    """Split a title, camelCase too, into words without capitals or accents."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title[:200]).casefold()
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", spaced))
    return tuple(re.findall(r"[^\W\d_]+", letters))


def columns_for(role: str, header: Sequence[str]) -> list[int]:
    """Return the columns that fit `role` best: "Lat" before "Start lat (deg)"."""
    words, known = list(map(words_of, header)), _KNOWN[role]
    if role in ("name", "cost"):
        for word in known:
            found = [i for i, title in enumerate(words) if title == (word,)]
            ending = slice(-1, None) if role == "name" else slice(None)
            if found := found or [i for i, title in enumerate(words) if word in title[ending]]:
                return found
        return []
    exact = [i for i, title in enumerate(words) if "".join(title) in known]
    # "Latitude north" is no y.
    telling = set(known) - {"east", "north"}
    return exact or [i for i, title in enumerate(words) if telling.intersection(title)]


def geographic_columns(header: Sequence[str]) -> list[list[int]]:
    """Return the candidates for the latitude and for the longitude."""
    return _both(header, ("latitude", "longitude"), _GLUED[0])


def headed_columns(header: Sequence[str], metric: str | None) -> list[list[int]]:
    """Return the candidates for each coordinate that `header` names, or [] if it names none."""
    geographic, plane = geographic_columns(header), _both(header, ("x", "y"), _GLUED[1])
    if metric in GEOGRAPHIC_METRICS:
        choices = [geographic, plane[::-1]]  # On a map, x is the longitude.
    else:
        # Headed as x is, so that "z_score" beside "x" and "y" is not taken for a coordinate.
        like_x = {header[i].casefold().replace("x", "z") for i in plane[0]}
        heights = [
            i for i, title in enumerate(header) if title.casefold() in like_x and i not in plane[0]
        ]
        if heights and not (metric or "").endswith(("2D", "ATT")):
            plane.append(heights)
        choices = [geographic, plane] if metric is None else [plane, geographic]
    return next((axes for axes in choices if all(axes) and axes[0] != axes[1]), [])


def edge_columns(header: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns that `header` names as an edge's two ends, if it does."""

    def role(title: str) -> str:
        if numbered := re.fullmatch(rf"({_NODE})[ _]?[123abc]", title.casefold()):
            # With a third, which is a second "to", they are the labels of a matrix.
            return "from" if numbered[0][-1] in "1a" else "to"
        own = re.sub(_NODE, "", "".join(words_of(title)))
        return next((end for end in ("from", "to") if own in _KNOWN[end]), "")

    roles = list(map(role, header[:_MOST_TITLES]))
    if roles.count("from") == roles.count("to") == 1:
        return roles.index("from"), roles.index("to")
    return None


def is_automatic(header: Sequence[str]) -> bool:
    """Tell whether the titles only count the columns, as NumPy, pandas and R write them."""
    prefix = header[0].rstrip("0123456789") if header else ""
    counted = ([f"{prefix}{i + first}" for i in range(len(header))] for first in (0, 1))
    return list(header) in counted


def _both(
    header: Sequence[str], roles: tuple[str, str], glued: tuple[tuple[str, ...], ...]
) -> list[list[int]]:
    """Find two roles by their words, or else glued to the same letters, as in "custlat"."""
    found = [columns_for(role, header) for role in roles]
    if all(found):
        return found
    titles = ["".join(words_of(title)) for title in header]
    rests = [
        {
            rest: column
            for column, title in enumerate(titles)
            for word in words
            for rest in (title.removesuffix(word), title.removeprefix(word))
            if rest != title and len(rest) + len(word) > 2
        }
        for words in glued
    ]
    shared = [rest for rest in rests[0] if rest in rests[1]]
    return [sorted({own[rest] for rest in shared}) for own in rests] if shared else found
