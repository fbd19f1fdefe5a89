"""From a DEM and a table of towns to a plot of the roads: roads_plot.py DEM TOWNS PICTURE.png"""

import sys

import geopandas

import wend

dem, towns, picture = sys.argv[1:]
wend.terrain(dem, output="terrain.tif", overwrite=True)
wend.towns(towns, terrain="terrain.tif", output="towns.gpkg", overwrite=True)
wend.network("terrain.tif", "towns.gpkg", output="network.gpkg", overwrite=True)

roads = geopandas.read_file("network.gpkg", layer="roads")
axes = roads.plot(column="class", legend=True)
geopandas.read_file("towns.gpkg", layer="towns").plot(ax=axes, color="black", markersize=6)
axes.set_title(f"{roads.length.sum() / 1000:,.0f} km of road")
axes.figure.savefig(picture)
