"""What a tool returns: its summary, and a way into the files that it wrote."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, Optional, Sequence

RASTERS = (".tif", ".tiff")
SINGLE_LAYERS = (".geojson", ".fgb", ".shp")
DRAWABLE = (*RASTERS, *SINGLE_LAYERS, ".gpkg")


class Lazy(Mapping[str, Any]):
    """Names whose values are read each time that they are asked for."""

    def __init__(self, readers: dict[str, Callable[[], Any]], owner: object) -> None:
        self.readers = readers
        self.owner = owner  # Temporary files last as long as it does.

    def __getitem__(self, name: str) -> Any:
        if name not in self.readers:
            raise KeyError(f"there is no {name!r}; the result has {list(self)}")
        return self.readers[name]()

    def __contains__(self, name: object) -> bool:
        return name in self.readers

    def __iter__(self) -> Iterator[str]:
        return iter(self.readers)

    def __len__(self) -> int:
        return len(self.readers)

    def __repr__(self) -> str:
        return repr(list(self))


def layer_readers(path: Path) -> dict[str, Callable[[], Any]]:
    def reader(layer: Optional[str]) -> Callable[[], Any]:
        def read() -> Any:
            import geopandas
            return geopandas.read_file(path, layer=layer)
        return read

    if path.suffix.lower() != ".gpkg":
        return {path.stem: reader(None)} if path.suffix.lower() in SINGLE_LAYERS else {}
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as file:
        rows = file.execute("SELECT table_name FROM gpkg_contents WHERE data_type = 'features' "
                            "ORDER BY rowid")
        return {name: reader(name) for name, in rows}


def band_readers(path: Path) -> dict[str, Callable[[], Any]]:
    if path.suffix.lower() not in RASTERS:
        return {}
    import rasterio

    def reader(number: int) -> Callable[[], Any]:
        def read() -> Any:
            with rasterio.open(path) as raster:
                return raster.read(number, masked=True, out_dtype="float32").filled(float("nan"))
        return read

    with rasterio.open(path) as raster:
        return {name or f"band {number}": reader(number)
                for number, name in enumerate(raster.descriptions, 1)}


class Result(dict[str, Any]):
    """The summary as a dictionary. It also stands for its main output wherever a path does.

    Temporary files last as long as the result, or as any other that was made from it.
    """

    def __init__(self, summary: dict[str, Any], outputs: Sequence[Path], terrain: Optional[Path],
                 draw: Callable[..., "Result"], kept: object = None) -> None:
        super().__init__(summary)
        self.outputs = list(outputs)
        self.terrain = terrain
        self._draw = draw
        self._kept = kept

    @property
    def path(self) -> Path:
        if not self.outputs:
            raise ValueError("this run wrote no file")
        return self.outputs[0]

    @property
    def files(self) -> list[Path]:
        """The outputs, what a folder among them holds, and the layers beside travel times."""
        found = []
        for path in self.outputs:
            found += sorted(path.iterdir()) if path.is_dir() else [path]
            if path.suffix.lower() in RASTERS and "facilities" in self:
                found.append(path.with_name(f"{path.stem}_layers.gpkg"))
        return [path for path in found if path.exists()]

    @property
    def layers(self) -> Mapping[str, Any]:
        """Each vector layer by its name, as a GeoDataFrame. Reading one needs GeoPandas."""
        return self._gathered(layer_readers)

    @property
    def bands(self) -> Mapping[str, Any]:
        """Each band by its name, as an array with NaN for no data. It needs Rasterio."""
        return self._gathered(band_readers)

    def map(self, *more: object, **options: object) -> "Result":
        """wend.map of this result over its terrain, with any further files or results."""
        shown = [path for path in self.files if not path.stem.endswith("_layers")
                 and path.suffix.lower() in DRAWABLE]
        below = [self.terrain] if self.terrain and self.terrain not in shown else []
        return self._draw(*below, *shown, *more, **options)

    def _gathered(self, readers_of: Callable[[Path], dict[str, Callable[[], Any]]]) -> Lazy:
        readers: dict[str, Callable[[], Any]] = {}
        for path in self.files:
            for name, reader in readers_of(path).items():
                readers.setdefault(name, reader)
        return Lazy(readers, self)

    def _repr_png_(self) -> Optional[bytes]:
        """Jupyter shows this."""
        if pictures := [path for path in self.files if path.name == "map.png"]:
            return pictures[0].read_bytes()
        ending = self.path.suffix.lower() if self.outputs else ""
        if ending == ".png":
            return self.path.read_bytes()
        if ending not in DRAWABLE:
            return None
        picture = self.map(size=800, progress=False)
        return picture.path.read_bytes()

    def __fspath__(self) -> str:
        return os.fspath(self.path)

    def __reduce__(self) -> tuple[type, tuple[dict[str, Any]]]:
        """A copy, as for another process, is the summary alone."""
        return dict, (dict(self),)
