#include "core/credits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <mutex>
#include <set>

#include "core/job.hpp"
#include "core/text.hpp"

namespace wend {

namespace {
struct GatheredCredits {
  std::mutex turn;
  std::set<std::string> all;
};

constexpr std::array<std::pair<const char*, const char*>, 8> kPublishers{{
    {"eudem",
     "EU-DEM, produced using Copernicus data and information funded by the European Union"},
    {"overture", kOverture},
    {"oproad oproads roadlink terr ordnance",
     "Contains OS data \u00a9 Crown copyright and database right"},
    {"geonames", kGeoNames},
    {"osm openstreetmap hotosm", kOpenStreetMap},
    {"worldpop ppp", "WorldPop, CC BY 4.0"},
    {"ghs", "GHSL, European Commission, CC BY 4.0"},
    {"srtm srtmgl hgt nasadem", "SRTM, NASA and USGS"},
}};

bool has_part(const std::string& name, std::initializer_list<const char*> parts) {
  return std::ranges::any_of(
      parts, [&](const char* part) { return name.find(part) != std::string::npos; });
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

void add_credit(const std::string& credit) {
  auto& [turn, gathered] = job_local<GatheredCredits>();
  const std::scoped_lock lock(turn);
  // Older files have the credit without its address.
  for (const std::string& line : split(credit, '\n'))
    if (!line.empty())
      gathered.insert(std::string_view(kOpenStreetMap).starts_with(line + ", open") ? kOpenStreetMap
                                                                                    : line);
}

void add_credits_by_name(const std::string& path) {
  const std::string name = lower(path.substr(path.rfind('/') + 1));
  const std::vector<std::string> words = words_in(name);
  if ((has_one_of(words, "copernicus copdem") && !has_one_of(words, "eudem eu clc corine lc")) ||
      has_part(name, {"cop30", "cop90", "glo30", "glo90", "glo-30", "glo-90"}))
    add_credit(
        copernicus_credit(has_part(name, {"cog_30", "cop90", "glo90", "glo-90", "90m"}) ? 90 : 30));
  if (has_one_of(words, "worldcover"))
    add_credit(
        fmt::format("\u00a9 ESA WorldCover project {0} / Contains modified Copernicus Sentinel "
                    "data ({0}) processed by ESA WorldCover consortium, CC BY 4.0",
                    has_part(name, {"2020", "v100"}) ? 2020 : 2021));
  for (const auto& [names, credit] : kPublishers)
    if (has_one_of(words, names)) add_credit(credit);
  std::ifstream beside(path + kCreditEnding);
  for (std::string line; std::getline(beside, line);) add_credit(line);
}

std::vector<std::string> credits() {
  auto& [turn, gathered] = job_local<GatheredCredits>();
  const std::scoped_lock lock(turn);
  return {gathered.begin(), gathered.end()};
}

}  // namespace wend
