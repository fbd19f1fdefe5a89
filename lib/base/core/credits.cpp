#include "core/credits.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <map>
#include <mutex>
#include <set>

#include "core/job.hpp"
#include "core/text.hpp"

namespace wend {

namespace {
struct GatheredCredits {
  std::mutex turn;
  std::map<std::string, std::set<std::string>> by_file;
  std::set<std::string> dropped;  ///< Files.
};

/// The credit that a file's whole name proves, if it is as its publisher gives it.
std::string credit_for_name(const std::string& name) {
  // Each # is a digit, and each @ a letter.
  const std::array<std::pair<const char*, std::string>, 11> publishers{{
      {"copernicus_dsm_cog_10_* copernicus_dsm_10_* output_cop30.*", copernicus_credit(30)},
      {"copernicus_dsm_cog_30_* copernicus_dsm_30_* output_cop90.*", copernicus_credit(90)},
      {"esa_worldcover_10m_2020_v1##_*", world_cover_credit(2020)},
      {"esa_worldcover_10m_2021_v2##_*", world_cover_credit(2021)},
      {"eu_dem_v##_e##n##.* eudem_dem_#deg_*",
       "EU-DEM, produced using Copernicus data and information funded by the European Union"},
      {"terr50_*_gb.* oproad_*_gb.* oproad_gb.* @@##_ost50grid_########.* @@_roadlink.*",
       "Contains OS data \u00a9 Crown copyright and database right"},
      {"cities500.zip cities1000.zip cities5000.zip cities15000.zip allcountries.zip", kGeoNames},
      {"gis_osm_*_free_#.* hotosm_@@@_* *-latest-free.shp.zip", kOpenStreetMap},
      {"@@@_ppp_####[._]* @@@_pd_####_1km* @@@_pop_####_[cu][nc]_*_r####@_v#* "
       "ppp_####_1km_aggregated.* "
       "@@@_[fm]_#_####[._]* @@@_[fm]_##_####[._]*",
       "WorldPop, CC BY 4.0"},
      {"ghs_pop_*_r####@_* ghs_built_*_r####@_* ghs_smod_*_r####@_*", kGlobalHumanSettlement},
      {"[ns]##[ew]###.hgt* [ns]##[ew]###.srtmgl#.* [ns]##_[ew]###_#arc_v#.* "
       "nasadem_hgt_[ns]##[ew]###.* "
       "srtm_##_##.* output_srtmgl#.*",
       "SRTM, NASA and USGS"},
  }};
  for (const auto& [patterns, credit] : publishers)
    for (const std::string& pattern : split(patterns, ' ')) {
      std::string glob;
      for (const char c : pattern)
        glob += c == '#' ? "[0-9]" : c == '@' ? "[a-z]" : std::string(1, c);
      if (fnmatch(glob.c_str(), name.c_str(), 0) == 0) return credit;
    }
  return {};
}
}  // namespace

std::string copernicus_credit(int cell_size_m) {
  return fmt::format(
      "Produced using Copernicus WorldDEM-{0} \u00a9 DLR e.V. 2010-2014 and \u00a9 Airbus Defence "
      "and Space GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all "
      "rights reserved. The organisations in charge of the Copernicus programme by law or by "
      "delegation do not incur any liability for any use of the Copernicus WorldDEM-{0}",
      cell_size_m);
}

std::string world_cover_credit(int year) {
  return fmt::format(
      "\u00a9 ESA WorldCover project {0} / Contains modified Copernicus Sentinel data ({0}) "
      "processed by ESA WorldCover consortium, CC BY 4.0",
      year);
}

void add_credit(const std::string& credit) { add_credit_of("", credit); }

void add_credit_of(const std::string& path, const std::string& credit) {
  auto& gathered = job_local<GatheredCredits>();
  const std::scoped_lock lock(gathered.turn);
  // Older files have the credit without its address.
  for (const std::string& line : split(credit, '\n'))
    if (!line.empty())
      gathered.by_file[path].insert(
          std::string_view(kOpenStreetMap).starts_with(line + ", open") ? kOpenStreetMap : line);
}

void add_credits_by_name(const std::string& path, const std::string& member) {
  for (const std::string& file : {path, member})
    add_credit_of(path, credit_for_name(lower(file.substr(file.rfind('/') + 1))));
  std::ifstream beside((member.empty() || member.starts_with("/vsi") ? path : member) +
                       kCreditEnding);
  for (std::string line; std::getline(beside, line);) add_credit_of(path, line);
}

void drop_credits_of(const std::string& path) {
  auto& gathered = job_local<GatheredCredits>();
  const std::scoped_lock lock(gathered.turn);
  gathered.dropped.insert(path);
}

std::vector<std::string> credits() {
  auto& gathered = job_local<GatheredCredits>();
  const std::scoped_lock lock(gathered.turn);
  std::set<std::string> all;
  for (const auto& [path, own] : gathered.by_file)
    if (!gathered.dropped.contains(path)) all.insert(own.begin(), own.end());
  return {all.begin(), all.end()};
}

}  // namespace wend
