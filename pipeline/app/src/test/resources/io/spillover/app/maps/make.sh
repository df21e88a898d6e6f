#!/bin/sh
# Makes the other files here from the made-up districts.geojson. It needs GDAL and zip.
set -eu
work=$(mktemp -d)
ogr2ogr "$work/degrees.shp" districts.geojson -lco ENCODING=UTF-8
ogr2ogr "$work/utm.shp" districts.geojson -t_srs EPSG:32630 -dim XYZ -lco ENCODING=CP1252
ogr2ogr "$work/layers.gpkg" districts.geojson -nln degrees -lco SPATIAL_INDEX=NO
ogr2ogr "$work/layers.gpkg" districts.geojson -update -nln mercator -t_srs EPSG:3857 -dim XYZ -lco SPATIAL_INDEX=NO
ogr2ogr "$work/projected.geojson" districts.geojson -t_srs EPSG:6933
rm -f gdal.zip
zip -qjX gdal.zip "$work"/*
rm -r "$work"
