"""One small set of places, and of costs, in each format."""

import io
import itertools
import json
import zipfile

import numpy as np

NAMES = ("Kiln & Co", "Fjärd", "# 2 Weir")
DEGREES = [[51.5, -0.125], [52.25, 1.0], [50.75, 2.5]]
STOPS = [(name, *place) for name, place in zip(NAMES, DEGREES, strict=True)]
ESCAPED = [(name.replace("&", "&amp;"), lat, lon) for name, lat, lon in STOPS]
TIMES = [[0, 10, None], [12, 0, 30], [25, 33, 0]]
METRES = [[0, 100, None], [90, 0, 350], [210, 340, 0]]


def feature(geometry, coordinates, **properties):
    shape = geometry and {"type": geometry, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": shape}


FEATURES = [feature("Point", [lon, lat, 7], kind="shop", name=name) for name, lat, lon in STOPS]


def geojson(features=FEATURES, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def gpx(*tags):
    around = {
        "wpt": "{}",
        "rtept": "<rte><name>R</name>{}</rte>",
        "trkpt": "<trk><trkseg>{}</trkseg></trk>",
    }
    point = '\n<{0} lon="{3}" lat="{2}"><ele>4</ele><name>{1}</name></{0}>'
    parts = (
        around[tag].format("".join(point.format(tag, *stop) for stop in ESCAPED)) for tag in tags
    )
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/0"><name>T</name>{"".join(parts)}</gpx>'


def kml(more=""):
    mark = (
        "\n<k:Placemark><k:name>{0}</k:name><k:LookAt><k:longitude>9</k:longitude></k:LookAt>"
        "<k:MultiGeometry><k:Point><k:coordinates>\n{2}, {1},0\n"
        "</k:coordinates></k:Point></k:MultiGeometry></k:Placemark>"
    )
    marks = "".join(mark.format(*stop) for stop in ESCAPED)
    return f'<k:kml xmlns:k="http://www.opengis.net/kml/2.2"><k:Folder>{marks}{more}</k:Folder></k:kml>'


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name.replace("_", "."), data)
    return content.getvalue()


def workbook(**sheets):
    """Each sheet is a list of rows, or a dict of cells."""
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for item in content:
            sheet.__setitem__(item, content[item]) if isinstance(content, dict) else sheet.append(
                item
            )
    book.save(content := io.BytesIO())
    return content.getvalue()


def osrm(**members):
    stops = [{"name": name, "location": [lon, lat]} for name, lat, lon in STOPS]
    reply = {
        "code": "Ok",
        "distances": METRES,
        "durations": TIMES,
        "sources": stops,
        "destinations": stops,
    }
    return json.dumps(reply | members)


def valhalla(is_verbose):
    cells = [
        [
            {"from_index": a, "to_index": b, "time": TIMES[a][b], "distance": METRES[a][b]}
            for b in range(3)
        ]
        for a in range(3)
    ]
    stops = [[{"lat": lat, "lon": lon} for lat, lon in DEGREES]]
    matrix = cells if is_verbose else {"durations": TIMES, "distances": METRES}
    return json.dumps({"sources_to_targets": matrix, "sources": stops, "targets": stops})


def google_matrix():
    def element(time, metres):
        costs = {"duration": {"text": "", "value": time}, "distance": {"value": metres}}
        return {"status": "ZERO_RESULTS"} if time is None else {**costs, "status": "OK"}

    rows = [{"elements": list(map(element, *row))} for row in zip(TIMES, METRES, strict=True)]
    names = {"origin_addresses": NAMES, "destination_addresses": NAMES}
    return json.dumps({**names, "rows": rows, "status": "OK"})


def google_routes():
    """The pairs come in any order, and whatever is zero is left out."""
    pairs = []
    for b, a in itertools.product(range(3), repeat=2):
        pair = {"originIndex": a, "destinationIndex": b, "distanceMeters": METRES[a][b]}
        pair["duration"] = None if TIMES[a][b] is None else f"{TIMES[a][b]}s"
        pair["condition"] = "ROUTE_EXISTS" if pair["duration"] else "ROUTE_NOT_FOUND"
        pairs.append({key: value for key, value in pair.items() if value} | {"status": {}})
    return json.dumps(pairs)


def here():
    times, metres = ([cost or 0 for row in rows for cost in row] for rows in (TIMES, METRES))
    codes = [2 * (cost is None) for row in TIMES for cost in row]
    matrix = {"numOrigins": 3, "travelTimes": times, "distances": metres, "errorCodes": codes}
    return json.dumps({"matrix": matrix, "regionDefinition": {"outer": RECORDS}})


def npy(array):
    np.save(content := io.BytesIO(), array)
    return content.getvalue()


RECORDS = [{"name": name, "lat": lat, "lng": lon} for name, lat, lon in STOPS]
PLACES = [
    geojson(),
    geojson([feature("LineString", [[0, 0], [1, 1]]), *FEATURES]),
    geojson(crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}),
    "\n".join(map(json.dumps, FEATURES)),
    json.dumps(RECORDS, indent=2),
    "\n".join(map(json.dumps, RECORDS)),
    json.dumps({"status": "ok", "data": {"count": 3, "stops": RECORDS}}),
    json.dumps(
        [
            {"id": 9 - lon, "title": name, "at": {"lon": str(lon), "lat": str(lat)}}
            for name, lat, lon in STOPS
        ]
    ),
    json.dumps(
        [
            {"name": name, "at": {"type": "Point", "coordinates": [lon, lat]}}
            for name, lat, lon in STOPS
        ]
    ),
    json.dumps({key: [record[key] for record in RECORDS] for key in RECORDS[0]}),
    json.dumps({key: dict(enumerate(record[key] for record in RECORDS)) for key in RECORDS[0]}),
    json.dumps({name: {"latitude": lat, "longitude": lon} for name, lat, lon in STOPS}),
    json.dumps({"columns": ["name", "lat", "lon"], "index": [0, 1, 2], "data": STOPS}),
    gpx("wpt"),
    gpx("rtept"),
    gpx("wpt", "rtept", "trkpt"),
    ('<?xml version="1.0" encoding="ISO-8859-15"?>' + gpx("wpt")).encode("iso-8859-15"),
    ('<?xml version="1.0" encoding="UTF-16"?>' + gpx("wpt")).encode("utf-16"),
    kml(),
    zipped(icon_png="", doc_kml=kml()),
    zipped(stops_json=geojson()),
    json.dumps({"code": 200, "message": "ok", "data": RECORDS, "links": [{"rel": "next"}]}),
    json.dumps([{"status": "ok", "stops": RECORDS}]),
    "\n".join(";".join(map(str, own)) for own in zip(("name", "lat", "lon"), *STOPS, strict=True)),
    json.dumps({"result": json.loads(geojson())}),
    npy(np.array(STOPS, [("name", "U12"), ("lat", ">f4"), ("lon", "f8")])),
]
