#include "io/plan_layers.hpp"

namespace wend {

Layer projects_layer(const Programme& programme, std::span<const Project> chosen,
                     const Layer& tags) {
  using enum Field::Type;
  Layer layer{"projects",
              Shape::kLine,
              {{"step", kInteger},
               {"name"},
               {"kind"},
               {"km", kReal},
               {"price", kReal},
               {"person_minutes_saved", kReal},
               {"people_brought_within", kReal},
               {"people_brought_near_road", kReal},
               {"bridge_m", kReal},
               {"buildings", kReal},
               {"of_which_by_the_unreached", kReal}}};
  layer.fields.insert(layer.fields.end(), tags.fields.begin(), tags.fields.end());
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const Project& project = chosen[i];
    const Programme::Step& step = programme.steps[i];
    std::vector<Value> values{static_cast<std::int64_t>(i + 1),
                              project.name,
                              name_of(project.work),
                              length(project.lines) / 1000,
                              project.price,
                              step.change.person_minutes,
                              step.change.brought_within,
                              step.brought_near_road,
                              project.quantities[Item::kBridge],
                              project.quantities[Item::kBuilding],
                              step.change.of_the_unreached};
    if (step.project < std::ssize(tags.features))
      std::ranges::copy(tags.features[step.project].values, std::back_inserter(values));
    values.resize(layer.fields.size());
    layer.features.push_back({.values = std::move(values), .lines = project.lines});
  }
  return layer;
}

Layer to_check_layer(const Programme& programme, std::span<const Project> links) {
  using enum Field::Type;
  Layer layer{"to_check", Shape::kLine, {{"name"}, {"length_m", kReal}, {"gain", kReal}}};
  for (std::size_t i = 0; i < links.size(); ++i)
    layer.features.push_back(
        {.values = {links[i].name, length(links[i].lines), programme.to_check[i].second},
         .lines = links[i].lines});
  return layer;
}

Layer new_facilities_layer(std::span<const Project> chosen) {
  Layer layer{"sites", Shape::kPoint, {{"number", Field::Type::kInteger}, {"name"}}};
  for (std::size_t i = 0; i < chosen.size(); ++i)
    if (const auto& site = chosen[i].site)
      layer.features.push_back({{static_cast<std::int64_t>(i + 1), chosen[i].name}, {site->point}});
  return layer;
}

Layer existing_roads_layer(const RoadGraph& graph, const Box& box) {
  Layer layer{"existing_roads", Shape::kLine, {{"name"}, {"road_class"}, {"importance"}}};
  std::map<int, std::size_t> by_rules;
  for (const RoadGraph::Section& section : graph.sections) {
    const RoadRules& rules = graph.rules[section.rules];
    if (!rules.driven() || rules.project >= 0 || bounds(section.line).overlap(box).empty())
      continue;
    const auto [at, added] = by_rules.emplace(section.rules, layer.features.size());
    if (added)
      layer.features.push_back({{rules.name, rules.kind,
                                 rules.ferry                         ? "ferry"
                                 : rules.all_season && !rules.street ? "road"
                                                                     : "lane"}});
    layer.features[at->second].lines.push_back(section.line);
  }
  return layer;
}

Layer detours_layer(const RoadGraph& graph, std::vector<RoadLink> links,
                    std::span<const double> detours, std::span<const double> legal,
                    std::span<const Loss> losses) {
  using enum Field::Type;
  Layer layer{"roads",
              Shape::kLine,
              {{"name"},
               {"road_class"},
               {"length_m", kReal},
               {"detour_m", kReal},
               {"extra_m", kReal},
               {"legal_detour_m", kReal}}};
  if (!losses.empty())
    layer.fields.insert(
        layer.fields.end(),
        {{"people", kReal}, {"people_cut_off", kReal}, {"person_minutes_lost", kReal}});
  const auto if_any = [](double metres) { return metres < kInfinity ? Value(metres) : Value(); };
  for (std::size_t i = 0; i < links.size(); ++i) {
    RoadLink& link = links[i];
    const RoadRules& rules = graph.rules_of(std::ranges::max(
        link.sections, {}, [&](int section) { return graph.sections[section].length_m; }));
    std::vector<Value> values{rules.name,
                              rules.kind,
                              link.length_m,
                              if_any(detours[i]),
                              if_any(std::max(0.0, detours[i] - link.length_m)),
                              if_any(legal.empty() ? detours[i] : legal[i])};
    if (!losses.empty())
      values.insert(values.end(), {losses[i].people, losses[i].cut_off, losses[i].person_minutes});
    layer.features.push_back({.values = std::move(values), .lines = {std::move(link.line)}});
  }
  return layer;
}

}  // namespace wend
