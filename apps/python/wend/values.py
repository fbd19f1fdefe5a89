"""Turns Python's objects into the text of options, and into files where a tool needs one."""

import csv
import numbers
import os
from pathlib import Path
from typing import Any, Iterable

Option = dict[str, Any]

LAYERS = ("vector", "file", "point")
FILES = (*LAYERS, "raster", "new-raster", "new-vector", "new-file", "new-folder")


def is_table(value: object) -> bool:
    """A DataFrame or a GeoDataFrame, or a GeoSeries. Neither package is imported."""
    return hasattr(value, "to_file") or (hasattr(value, "to_csv") and hasattr(value, "columns"))


def is_geometry(value: object) -> bool:
    return hasattr(value, "wkt") and not is_table(value)


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def is_list(value: object) -> bool:
    return (isinstance(value, Iterable) and not isinstance(value, (str, bytes, dict, set))
            and not is_table(value) and not is_geometry(value) and getattr(value, "ndim", 1) > 0)


class Values:
    """The files that it writes go into one folder, which the caller removes."""

    def __init__(self, folder: str) -> None:
        self.folder = Path(folder)

    def texts(self, keyword: str, option: Option, value: Any) -> list[str]:
        """One for each time that the option is given."""
        if is_list(value):
            value = list(value)
            one_point = option["kind"] == "point" and all(map(is_number, value))
            one_layer = option["kind"] != "point" and all(map(is_geometry, value))
            if option["repeated"] and not (value and (one_point or one_layer)):
                return [self.text(keyword, option, each) for each in value]
        return [self.text(keyword, option, value)]

    def text(self, keyword: str, option: Option, value: Any) -> str:
        kind = option["kind"]
        if isinstance(value, (str, bytes, os.PathLike)):
            return os.path.expanduser(os.fsdecode(value)) if kind in FILES else os.fsdecode(value)
        if is_number(value) and kind not in FILES:
            return str(value)
        if kind in LAYERS and is_table(value):
            return self.write_table(keyword, value)
        if kind == "point" and getattr(value, "geom_type", "") == "Point":
            return f"{value.x},{value.y}"
        if kind == "crs" and hasattr(value, "to_wkt"):
            return str(value.to_wkt())
        parts = list(value) if is_list(value) else [value]
        if kind in LAYERS and parts and all(map(is_geometry, parts)):
            return self.write_geometries(keyword, parts)
        if kind in ("point", "text") and parts and all(
                is_number(part) or isinstance(part, str) for part in parts):
            return ",".join(map(str, parts))
        wanted = ("a path, a GeoDataFrame or Shapely geometries" if kind in LAYERS else
                  "a path" if kind in FILES else "a number or text")
        raise TypeError(f"{keyword} takes {'a point, ' * (kind == 'point')}{wanted}, "
                        f"not {type(value).__name__}")

    def new_path(self, keyword: str, ending: str) -> str:
        folder = self.folder / str(len(list(self.folder.iterdir())))
        folder.mkdir()
        return str(folder / (keyword.rstrip("_") + ending))

    def write_table(self, keyword: str, table: Any) -> str:
        if getattr(table, "crs", None) is None:
            path = self.new_path(keyword, ".csv")
            (table if hasattr(table, "columns") else table.to_frame("geometry")).to_csv(
                path, index=False)
        else:
            path = self.new_path(keyword, ".gpkg")
            frame = table if hasattr(table, "columns") else table.to_frame("geometry")
            # GeoPackage has no lists, which OSMnx uses, and keeps the name fid for itself.
            plain = {name: frame[name].map(lambda cell: str(cell) if is_list(cell) else cell)
                     for name in frame.columns if frame[name].dtype == object}
            frame = frame.assign(**plain)
            # It also takes names that differ only in case for one. That in lower case is the tag.
            names = {str(name).lower(): name for name in sorted(frame.columns, key=str)}
            frame[[name for name in frame.columns if name in names.values()]].to_file(
                path, driver="GPKG", FID="wend_fid")
        return path

    def write_geometries(self, keyword: str, geometries: list[Any]) -> str:
        path = self.new_path(keyword, ".csv")
        with open(path, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([("WKT", "id"), *((geometry.wkt, number) for number, geometry
                                                         in enumerate(geometries, 1))])
        return path
