// libFuzzer's target for every parser that Wend has of its own. Only `Error` may come out of one.
#include <cstdint>
#include <cstdlib>

#include "core/error.hpp"
#include "core/text.hpp"
#include "cost/transfer.hpp"
#include "io/height_map.hpp"
#include "io/table_numbers.hpp"
#include "read/prices.hpp"
#include "recognise/overture.hpp"
#include "recognise/road_tags.hpp"

namespace {
template <class Parse>
void survive(Parse parse) {
  try {
    parse();
  } catch (const wend::Error&) {
    return;
  }
}

/// The text stands for every tag of a road, and for every list of an Overture segment.
void read_as_road(const std::string& text) {
  const auto layer_of = [&](std::string_view fields) {
    wend::Layer layer{.features = {{.lines = {{{0, 0}, {100, 0}}}}}};
    for (const std::string& name : wend::split(fields, ' ')) {
      layer.fields.push_back({name});
      layer.features[0].values.emplace_back(text);
    }
    return layer;
  };
  wend::RoadTags reader(true);
  for (const wend::Layer& layer :
       {layer_of(
            "maxspeed oneway access surface smoothness tracktype layer duration barrier seasonal"),
        layer_of("other_tags"),
        wend::from_overture(
            layer_of("road_flags speed_limits access_restrictions connectors names"))
            .layer})
    for (const wend::Feature& road : layer.features) {
      const wend::Tags tags(layer, road);
      const wend::RoadRules rules =
          reader.rules_of(tags, "primary", {60, wend::Mode::kMotorized}, {5});
      if (!(rules.forward.kmh >= 0 && rules.forward.kmh <= 60)) std::abort();
      reader.passage_at(tags);
      reader.minutes_of(tags);
    }
}
}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  survive([&] {
    const wend::Table table = wend::parse_table(
        "fuzz", text, [](const wend::Row& row) { return row.size() > 1 && row.size() != 19; }, "");
    for (const wend::Row& row : table.rows)
      if (row.size() != table.header.size()) std::abort();
    for (std::size_t column = 0; column < table.header.size(); ++column)
      survive([&] { wend::column_numbers(table, column, 0); });
  });
  survive([&] { wend::Transfer(text).closed_at(5)(3); });
  survive([&] { wend::to_box(text, ""); });
  survive([&] { wend::to_height_range(text); });
  survive([&] { wend::parse_scale("fuzz", text); });
  survive([&] { wend::is_number(wend::without_currency(text)); });
  // It is slow, so only the inputs that ask for it get it.
  if (text.starts_with('@')) read_as_road(text.substr(1));
  if (wend::escape_xml(text).find_first_of("<>\"") != std::string::npos) std::abort();
  return 0;
}
