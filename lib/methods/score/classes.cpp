#include "score/classes.hpp"

#include <map>

#include "core/text.hpp"

namespace wend {

namespace {
/// From the highest down: OpenStreetMap's, the US census's and Wend's own.
constexpr std::string_view kRankedClasses =
    "motorway trunk primary s1100 major secondary s1200 tertiary minor unclassified residential "
    "s1400";

}  // namespace

std::string plain_class_of(const Road& road) {
  constexpr std::string_view kLink = "_link";
  const std::string kind = lower(road.kind);
  return kind.ends_with(kLink) ? kind.substr(0, kind.size() - kLink.size()) : kind;
}

std::size_t rank_of_class(const std::string& name) {
  const std::vector<std::string> ranked = split(kRankedClasses, ' ');
  return std::ranges::find(ranked, name) - ranked.begin();
}

std::vector<std::string> major_classes_of(const std::vector<Road>& roads) {
  std::map<std::string, double> lengths_m;
  for (const Road& road : roads) lengths_m[plain_class_of(road)] += length(road.line);
  const double third_m = length(lines_of(roads)) / 3;
  std::vector<std::string> classes;
  double sum_m = 0;
  for (const std::string& name : split(kRankedClasses, ' ')) {
    const auto own = lengths_m.find(name);
    if (own == lengths_m.end()) continue;
    if (!classes.empty() && sum_m + own->second / 2 > third_m) break;
    classes.push_back(name);
    sum_m += own->second;
  }
  if (classes.size() == lengths_m.size()) classes.clear();
  return classes;
}

bool is_in_classes(const Road& road, const std::vector<std::string>& classes) {
  return std::ranges::any_of(classes, [&](const std::string& name) {
    return name == plain_class_of(road) || name == lower(road.kind);
  });
}

}  // namespace wend
