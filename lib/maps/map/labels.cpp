#include "map/labels.hpp"

#include "core/text.hpp"
#include "geometry/measure.hpp"
#include "geometry/segment_index.hpp"
#include "graph/graph.hpp"

namespace wend {
namespace {

/// A project that is a facility has its point in another layer.
std::optional<Point> site_named(const Scene& scene, const Value& name) {
  for (const Scene::Vectors& vectors : scene.vectors)
    if (const auto field = vectors.layer.find({"name"}); field && vectors.layer.name == "sites")
      for (const Feature& site : vectors.layer.features)
        if (site.values[*field] == name && !site.points.empty()) return site.points[0];
  return {};
}

}  // namespace

bool is_numbered(const Scene::Vectors& vectors) {
  return is_one_of(vectors.style.label_field, "step rank route") &&
         vectors.layer.find({vectors.style.label_field});
}

std::string label_of(const Value& name) {
  const std::string text = to_text(name);
  const std::size_t space = text.rfind(' ');
  const bool has_kind =
      space != std::string::npos &&
      std::ranges::count(kCensusKinds, std::string_view(text).substr(space + 1)) > 0;
  return has_kind ? text.substr(0, space) : text;
}

std::vector<int> label_order(const Layer& layer) {
  const auto people =
      layer.shape == Shape::kLine ? std::nullopt : layer.find({"population", "people"});
  return order_by(layer.features.size(), [&](int i) {
    return people ? -number_in(layer.features[i].values[*people]).value_or(0) : 0;
  });
}

std::vector<std::optional<Point>> number_anchors(const Scene& scene, const Layer& layer) {
  Lines longest;
  for (const Feature& feature : layer.features)
    longest.push_back(
        feature.lines.empty() ? Line() : std::ranges::max(feature.lines, {}, [](const Line& line) {
          return length(line);
        }));
  const SegmentIndex index(longest, 0);
  std::vector<std::optional<Point>> anchors(longest.size());
  for (std::size_t i = 0; i < longest.size(); ++i) {
    if (const auto name = layer.find({"name"}); name && longest[i].empty())
      anchors[i] = site_named(scene, layer.features[i].values[*name]);
    const double length_m = length(longest[i]);
    double most = -1;
    for (const double t : {0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8}) {
      if (longest[i].empty()) break;
      const Point p = point_along(longest[i], t * length_m);
      double room = length_m / 10;
      index.near(Box{p, p}.grown(room), [&](const SegmentIndex::Segment& s) {
        if (s.line != i) room = std::min(room, distance(p, foot_of(p, s.from, s.to)));
      });
      if (room > most) std::tie(most, anchors[i]) = std::pair(room, p);
    }
  }
  return anchors;
}

}  // namespace wend
