#include "network/paving.hpp"

#include <utility>

#include "grid/filters.hpp"

namespace wend {

Paving::Paving(const Frame& frame, Surface& surface, std::span<const Hub> hubs)
    : frame_(frame),
      surface_(surface),
      hubs_(hubs),
      roads_(frame, surface),
      search_(surface),
      built_(hubs.size()) {}

void Paving::set_reuse(float reuse) {
  if (std::exchange(reuse_, reuse) == reuse) return;
  for (const auto& [cell, friction] : paved_) surface_.friction(cell) = friction * reuse;
}

double Paving::pave(const Path& cells) {
  double cost = 0;
  for (const Cell cell : cells) {
    paved_.emplace_back(cell, surface_.friction(cell));
    surface_.friction(cell) *= reuse_;
    cost += roads_.cost_per_m(cell) * frame_.cell_size;
  }
  return cost;
}

void Paving::add_existing(const Line& line) {
  std::optional<Cell> before;
  for_each_cell_on(frame_, line, [&](Cell c) {
    if (!surface_.open(c)) return;
    surface_.friction(c) = std::min(surface_.friction(c), 1.0F);  // Its bridges are built.
    if (before && std::abs(before->x - c.x) <= 1 && std::abs(before->y - c.y) <= 1)
      pave(roads_.add_link(*before, c));
    before = c;
  });
}

Path Paving::route(const Link& link, double density) {
  constexpr double kLeastReuse = 0.15;  // No link takes a detour of more than 1 / this.
  constexpr double kLevels = 20;        // Few, so that the friction seldom needs rewriting.
  const double worth = density * link.worth;
  const double reuse =
      std::round(kLevels * std::lerp(kLeastReuse, 1, worth / (worth + 1))) / kLevels;
  if (detour_.between(built_, link.from, link.to, link.cost / reuse) < link.cost / reuse) return {};
  set_reuse(static_cast<float>(reuse));
  return search_.find_path(hubs_[link.from].cell, hubs_[link.to].cell);
}

double Paving::new_length_m(const Path& path) const { return roads_.new_length_m(path); }

double Paving::build(const Link& link, const Path& path) {
  built_.add_edge(link.from, link.to, link.cost);
  return pave(roads_.add_route(path, false));
}

}  // namespace wend
