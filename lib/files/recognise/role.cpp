#include "recognise/role.hpp"

#include <array>

#include "recognise/words.hpp"

namespace wend {
namespace {

struct Vocabulary {
  const char* name;
  words::List words;
};

/// In the order of `Role`.
constexpr std::array<Vocabulary, 11> kVocabularies{{
    {"heights", words::kOfHeights},
    {"people", words::kOfPeople},
    {"water", words::kOfWater},
    {"vegetation", words::kOfVegetation},
    {"friction", words::kOfFriction},
    {"barriers", words::kOfBarriers},
    {"roads", words::kOfRoads},
    {"places", words::kOfPlaces},
    {"boundary", words::kOfBoundaries},
    {"cover", words::kOfCover},
    {"settlement", words::kOfSettlement},
}};

}  // namespace

const char* name_of(Role role) { return kVocabularies.at(static_cast<std::size_t>(role)).name; }

int fit_of(const std::string& name, Role role) {
  const auto speaks_of = [&](Role other) {
    return words::in(name, kVocabularies.at(static_cast<std::size_t>(other)).words);
  };
  const bool is_a_mask = role == Role::kWater || role == Role::kBarriers;
  if (is_a_mask && speaks_of(role)) return 1;
  if (words::in(name, words::kCompanions) ||
      (role == Role::kHeights && words::in(name, words::kCompanionsOfHeights)))
    return -1;
  if (speaks_of(role)) return 1;
  for (std::size_t other = 0; other < kVocabularies.size(); ++other)
    if (speaks_of(static_cast<Role>(other))) return -1;
  return words::in(name, words::kOfOtherThemes) ? -1 : 0;
}

}  // namespace wend
