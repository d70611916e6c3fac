"""What a column holds, judged by its header, in a file or a data frame."""

import re
from collections.abc import Sequence

_WORDS = {
    "latitude": "lat latitude latitud latitudine breite breitengrad широта 纬度 緯度",
    "longitude": "lon lng long longitude longitud longitudine länge längengrad долгота 经度 経度",
    "x": "x easting xcoord xcoordinate posx",
    "y": "y northing ycoord ycoordinate posy",
    "z": "z zcoord zcoordinate posz",
    # In order of preference.
    "name": "name place city town label title stop location site station address nom nombre ort id",
}


def columns_for(role: str, header: Sequence[str]) -> list[int]:
    """Return the columns that fit `role` best: "Lat" before "Start lat (deg)"."""
    words = [re.findall(r"[^\W\d_]+", _spaced(title).casefold()) for title in header]
    known = _WORDS[role].split()
    if role == "name":
        for word in known:
            found = [i for i, title in enumerate(words) if title == [word]]
            if found := found or [i for i, title in enumerate(words) if title[-1:] == [word]]:
                return found
        return []
    exact = [i for i, title in enumerate(words) if "".join(title) in known]
    return exact or [i for i, title in enumerate(words) if set(title) & set(known)]


def _spaced(title: str) -> str:
    """Split camelCase, so that "stopLat" has the word "lat"."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title)
