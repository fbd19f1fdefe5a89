#pragma once

#include "plan/project.hpp"

namespace wend {

// Sums over selections of projects.

inline bool has(const Selection& selection, int project) {
  return std::ranges::binary_search(selection, project);
}

inline Selection with(const Selection& selection, const Selection& more) {
  Selection all;
  std::ranges::set_union(selection, more, std::back_inserter(all));
  return all;
}

inline Selection without(const Selection& selection, const Selection& fewer) {
  Selection rest;
  std::ranges::set_difference(selection, fewer, std::back_inserter(rest));
  return rest;
}

inline double price_of(std::span<const Project> projects, const Selection& selection) {
  double sum = 0;
  for (const int i : selection) sum += projects[i].price;
  return sum;
}

/// The selected projects as a list of their own, in which they need each other by their new
/// numbers.
inline std::vector<Project> subset(std::span<const Project> projects, const Selection& selection) {
  std::vector<Project> some;
  for (const int i : selection) {
    std::vector<int>& needs = some.emplace_back(projects[i]).needs;
    std::erase_if(needs, [&](int other) { return !has(selection, other); });
    for (int& other : needs)
      other = static_cast<int>(std::ranges::lower_bound(selection, other) - selection.begin());
  }
  return some;
}

/// Those that join the network, if only through others among them. A project needs only earlier
/// ones.
inline Selection joined(std::span<const Project> projects, const Selection& selection) {
  Selection kept;
  for (const int i : selection)
    if (projects[i].needs.empty() ||
        std::ranges::any_of(projects[i].needs, [&](int other) { return has(kept, other); }))
      kept.push_back(i);
  return kept;
}

}  // namespace wend
