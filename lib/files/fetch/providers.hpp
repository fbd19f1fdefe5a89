#pragma once

#include "fetch/download.hpp"
#include "grid/terrain.hpp"

namespace wend {

// Boxes and places are longitudes and latitudes.

struct Providers {
  DownloadOptions download;
  std::string dem_30m = "https://copernicus-dem-30m.s3.amazonaws.com";
  std::string dem_90m = "https://copernicus-dem-90m.s3.amazonaws.com";
  std::string geonames = "https://download.geonames.org/export/dump";
  std::string census = "https://www2.census.gov/geo/docs/reference/cenpop2020/blkgrp";
  std::string overpass = "https://overpass-api.de/api/interpreter";
  std::string cover = "https://esa-worldcover.s3.eu-central-1.amazonaws.com/v200/2021/map";
  std::string people = "https://jeodpp.jrc.ec.europa.eu/ftp/jrc-opendata/GHSL/GHS_POP_GLOBE_R2023A";
};

constexpr const char* kCopernicusCredit =
    "Produced using Copernicus WorldDEM-30 (or -90) (c) DLR e.V. 2010-2014 and (c) Airbus Defence "
    "and Space GmbH 2014-2018, "
    "provided under COPERNICUS by the European Union and ESA; all rights reserved";
constexpr const char* kGeonamesCredit = "GeoNames, CC BY 4.0";
constexpr const char* kCensusCredit = "US Census Bureau, 2020 centers of population";
constexpr const char* kOsmCredit =
    "(c) OpenStreetMap contributors, ODbL, openstreetmap.org/copyright";

/// Copernicus elevations on their own grid of degrees. A withheld 30 m tile is taken from the 90 m
/// set, and a tile that neither has is ocean.
Terrain fetch_dem(const Box& box, bool fine, const Providers& providers);

std::vector<Town> fetch_geonames(const Box& box, const Providers& providers);

/// The centres of the block groups. With no FIPS codes of states, those that the box may touch.
std::vector<Town> fetch_census(const Box& box, std::vector<int> states, const Providers& providers);

/// These return the path of an .osm file in the cache. `classes` has commas between.
std::string fetch_roads(const Box& box, const std::string& classes, const Providers& providers);
std::string fetch_water(const Box& box, const Providers& providers);

}  // namespace wend
