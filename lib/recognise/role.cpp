#include "recognise/role.hpp"

#include <array>

#include "core/text.hpp"

namespace wend {
namespace {

struct Vocabulary {
  const char* name;
  const char* words;
};

/// In the order of `Role`.
constexpr std::array<Vocabulary, 11> kVocabularies{{
    {"heights",
     "dem dsm dtm elevation elev height heights hgt altitude alt z topo orog dgm mnt ele"},
    {"people", "pop population people ppp pph persons total inhabitants count"},
    {"water",
     "water waters waterways waterway waterbody waterbodies lake lakes river rivers riverbank "
     "stream streams reservoir reservoirs hydro hydrography depth occurrence sea ocean coastline "
     "wbm swb"},
    {"vegetation",
     "vegetation veg forest forests wood woods woodland tree trees treecover canopy landuse "
     "landcover worldcover"},
    {"friction", "friction cost resistance impedance"},
    {"barriers", "barrier barriers wall walls fence fences gate gates"},
    {"roads", "road roads highway highways street streets edges transportation"},
    {"places", "place places town towns city cities village villages settlements localities"},
    {"boundary",
     "area boundary boundaries border admin adminareas district districts region zone zones"},
    {"cover", "cover landcover worldcover lulc lc classes"},
    {"settlement", "built building buildings settlement footprints pop population ppp"},
}};

constexpr const char* kCompanions =
    "num msk mask qa qc quality stk err error errors uncertainty std stddev sd edm flm hem acm ql "
    "browse preview quicklook thumb thumbnail overview hillshade shade slope aspect tid source "
    "flag flags lat lon bnds";
constexpr const char* kOtherThemes =
    "railways railway rail traffic transport pois pofw natural protected";

}  // namespace

const char* name_of(Role role) { return kVocabularies.at(static_cast<std::size_t>(role)).name; }

int fit_of(const std::string& name, Role role) {
  const auto words = words_in(name);
  const auto speaks_of = [&](Role other) {
    return has_one_of(words, kVocabularies.at(static_cast<std::size_t>(other)).words);
  };
  const bool is_a_mask = role == Role::kWater || role == Role::kBarriers;
  if (is_a_mask && speaks_of(role)) return 1;
  if (has_one_of(words, kCompanions) ||
      (role == Role::kHeights && has_one_of(words, "wbm swb count")))
    return -1;
  if (speaks_of(role)) return 1;
  for (std::size_t other = 0; other < kVocabularies.size(); ++other)
    if (speaks_of(static_cast<Role>(other))) return -1;
  return has_one_of(words, kOtherThemes) ? -1 : 0;
}

}  // namespace wend
