#include "read/proposals.hpp"

#include "core/report.hpp"
#include "core/text.hpp"
#include "read/road_lines.hpp"
#include "recognise/columns.hpp"

namespace wend {

Proposals read_proposals(const std::string& source, const Window& window, const Speeds& speeds) {
  RoadFile file = read_road_file(Source(source), window, {}, speeds, RoadUse::kPlan);
  const Layer& layer = file.layer;
  const bool ranked = layer.find({"status"}) && layer.find({"rank"}) && layer.find({"from_node"});
  const auto name = name_field(layer);
  Proposals plan{.layer = {layer.name, Shape::kLine, layer.fields}};
  std::map<double, std::vector<std::size_t>> by_number;
  for (std::size_t i = 0; i < file.roads.lines.size(); ++i) {
    const Tags tags(layer, layer.features[file.features[i]]);
    if (ranked && tags["status"] == "existing")
      plan.existing.add(file.roads.lines[i], file.roads.rules[file.roads.rules_of[i]]);
    else
      by_number[ranked ? to_number(tags["rank"]).value_or(0)
                       : static_cast<double>(file.features[i] + 1)]
          .push_back(i);
  }
  for (const auto& [number, lines] : by_number) {
    const Feature& feature = layer.features[file.features[lines[0]]];
    Proposal proposal{name ? trim(to_text(feature.values[*name])) : "", {}};
    if (proposal.name.empty()) proposal.name = fmt::format("Link {}", number);
    for (const std::size_t i : lines) {
      RoadRules rules = file.roads.rules[file.roads.rules_of[i]];
      rules.project = static_cast<int>(plan.proposals.size());
      proposal.lines.push_back(file.roads.lines[i]);
      plan.lines.add(std::move(file.roads.lines[i]), std::move(rules));
    }
    plan.proposals.push_back(std::move(proposal));
    plan.layer.features.push_back({feature.values});
  }
  for (const auto& [reason, km] : file.left_out_km)
    if (km > 0) note("{}: {:.3g} km are left out: {}", source, km, reason);
  if (plan.proposals.empty()) note("{} proposes no new road on this terrain", source);
  return plan;
}

}  // namespace wend
