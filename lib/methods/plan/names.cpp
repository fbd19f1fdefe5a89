#include "plan/names.hpp"

#include <fmt/format.h>

#include <numbers>

#include "core/text.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"

namespace wend {
namespace {

const char* side_of(Point from, Point to) {
  constexpr std::array kSides{"west", "south-west", "south", "south-east",
                              "east", "north-east", "north", "north-west"};
  return kSides.at(
      std::lround(4 + 4 * std::atan2(to.y - from.y, to.x - from.x) / std::numbers::pi) % 8);
}

const Town* nearest_named(std::span<const Town> places, Point p) {
  const auto nearest = std::ranges::min_element(places, {}, [&](const Town& place) {
    return place.name.empty() ? kInfinity : distance(place.place, p);
  });
  return nearest == places.end() || nearest->name.empty() ? nullptr : &*nearest;
}

std::string name_for(const Project& project, std::span<const Town> places,
                     const SegmentIndex& index) {
  const Point start = project.lines.front().front();
  const Point end = project.lines.back().back();
  const auto first = index.nearest(start);
  const auto last = index.nearest(end);
  const char* work = name_of(project.work);
  if (!first || !last)
    return project.work == Work::kRoad     ? "New road"
           : project.work == Work::kBridge ? "New bridge"
                                           : "Road upgrade";
  const Town& a = places[first->segment->line];
  const Town& b = places[last->segment->line];
  if (a.name != b.name) return fmt::format("{} \u2013 {} {}", a.name, b.name, work);
  const bool leads_there = std::min(distance(a.place, start), distance(a.place, end)) <
                           std::max(100.0, 0.2 * length(project.lines));
  return fmt::format("{} {} {}", a.name, side_of(a.place, between(start, end, 0.5)),
                     project.work != Work::kRoad ? work
                     : leads_there               ? "access road"
                                                 : "link road");
}

}  // namespace

std::string name_stretch(const std::string& own, const std::string& kind, const Line& line,
                         std::span<const Town> places) {
  constexpr double kInM = 300;
  const std::string road = !own.empty()      ? own
                           : kind == "ferry" ? "Ferry"
                           : kind == "track" ? "Track"
                                             : "Road";
  const Town* first = nearest_named(places, line.front());
  const Town* last = nearest_named(places, line.back());
  if (first == nullptr || last == nullptr) return own.empty() ? "Unnamed " + lower(road) : own;
  if (first->name != last->name)
    return fmt::format("{}, {} \u2013 {}", road, first->name, last->name);
  const Point middle = point_along(line, length(line) / 2);
  const double away_m = distance(first->place, middle);
  return away_m < kInM ? fmt::format("{} in {}", road, first->name)
                       : fmt::format("{} at {:.1f} km {} of {}", road, away_m / 1000,
                                     side_of(first->place, middle), first->name);
}

std::string SiteNamer::name_at(Point p) {
  constexpr double kAtM = 1000;
  const Town* nearest = nearest_named(places_, p);
  const std::string name = nearest == nullptr ? "Site"
                           : distance(nearest->place, p) < kAtM
                               ? nearest->name
                               : nearest->name + " " + side_of(nearest->place, p);
  const int count = ++uses_[name];
  return count > 1 ? fmt::format("{} {}", name, count) : name;
}

void name_projects(std::span<Project> projects, std::span<const Town> places) {
  Lines points;
  for (const Town& place : places)
    points.push_back(place.name.empty() ? Line() : Line{place.place});
  const SegmentIndex index(points, 0);
  std::map<std::string, int> uses;
  for (Project& project : projects) {
    if (!project.name.empty()) continue;
    project.name = project.site ? SiteNamer(places).name_at(project.site->point) + " facility"
                                : name_for(project, places, index);
    if (const int count = ++uses[project.name]; count > 1)
      project.name += fmt::format(" {}", count);
  }
}

}  // namespace wend
