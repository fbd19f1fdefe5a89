#include "recognise/tags.hpp"

#include "core/error.hpp"
#include "core/inputs.hpp"
#include "core/report.hpp"
#include "core/text.hpp"
#include "io/file.hpp"
#include "recognise/road_tags.hpp"
#include "recognise/road_words.hpp"
#include "recognise/words.hpp"

namespace wend {

std::string Tags::text(const std::string& key) const {
  if (const auto field = layer_.find({key})) return trim(to_text(feature_.values[*field]));
  const auto others = layer_.find({"other_tags", "all_tags"});
  if (!others) return {};
  const std::string pairs = to_text(feature_.values[*others]);
  const std::string start = '"' + key + "\"=>\"";
  const std::size_t at = pairs.find(start);
  return at == std::string::npos
             ? ""
             : pairs.substr(at + start.size(),
                            pairs.find('"', at + start.size()) - at - start.size());
}

std::string Tags::operator[](const std::string& key) const { return lower(text(key)); }

std::vector<std::string> Tags::list(const std::string& key) const {
  std::string values = (*this)[key];
  if (values.starts_with('(') && values.find(':') != std::string::npos)
    values = "[" + values.substr(values.find(':') + 1);  // GDAL's own form.
  if (values.starts_with('[')) {
    std::erase_if(values, [](char c) {
      return std::string_view("[]'\")").find(c) != std::string_view::npos;
    });
    std::ranges::replace(values, ',', ';');
  }
  return split(values, ';');
}

bool Tags::set(const std::string& key) const {
  return std::ranges::any_of(list(key), [](const std::string& value) {
    return !value.empty() && !is_one_of(value, words::kNo);
  });
}

bool Tags::any(std::string_view keys, std::string_view values) const {
  return std::ranges::any_of(split(keys, ' '),
                             [&](const std::string& key) { return has_one_of(list(key), values); });
}

bool Tags::is_bridge() const { return set("bridge") || any("structure brunnel", "bridge"); }

bool Tags::is_tunnel() const {
  return (set("tunnel") && (*this)["tunnel"] != "building_passage") ||
         any("structure brunnel", "tunnel");
}

namespace {
std::vector<std::string> chosen_classes(const Source& source) {
  std::vector<std::string> classes = split(lower(source.heeded_classes()), ',');
  for (std::string& name : classes) name = trim(name);
  std::erase(classes, "");
  return classes;
}
}  // namespace

void keep_chosen_classes(std::vector<Layer>& layers, const Source& source, bool by_its_field) {
  const std::vector<std::string> classes = chosen_classes(source);
  if (classes.empty()) return;
  const std::string field = by_its_field ? source.heeded_field() : "";
  const std::vector<std::string> keys =
      field.empty() ? split(words::kKindFields, ' ') : std::vector{field};
  const auto is_chosen = [&](const std::string& value) {
    return std::ranges::any_of(classes, [&](const std::string& own) {
      return own == value || (to_number(own) && to_number(own) == to_number(value));
    });
  };
  bool any = false;
  for (Layer& layer : layers) {
    std::erase_if(layer.features, [&](const Feature& feature) {
      return std::ranges::none_of(keys, [&](const std::string& key) {
        return std::ranges::any_of(Tags(layer, feature).list(key), is_chosen);
      });
    });
    any = any || !layer.features.empty();
  }
  if (!any && std::ranges::none_of(
                  layers, [&](const Layer& layer) { return layer.find(keys).has_value(); }))
    throw Error("{} has no field of classes; name one with '|field=' from: {}", source.path,
                layers.front().field_names());
  if (!any) note("{} has no feature of the classes {} here", source.path, source.classes);
}

Layer read_tagged(const std::string& source, const Window& window, const char* role, Shape shape,
                  std::string_view keys, std::string_view values, std::string_view more_keys,
                  bool close_cut) {
  std::vector<std::string> fields = split(keys, ' ');
  const std::size_t telling = fields.size();
  if (!more_keys.empty()) std::ranges::copy(split(more_keys, ' '), std::back_inserter(fields));
  const Source file(source);
  const std::string classes = role == nullptr ? "" : join(chosen_classes(file), " ");
  const auto wanted = [&](const std::vector<std::string>& tags) {
    return std::ranges::any_of(std::span(tags).first(telling), [&](const std::string& tag) {
      return !tag.empty() && (classes.empty() || has_one_of(split(lower(tag), ';'), classes)) &&
             (values == "*" ? tag != "no" : has_one_of(split(lower(tag), ';'), values));
    });
  };
  // A file need not hold each kind of object in the area, so only the caller can tell a wrong one.
  Layer layer = read_osm(file, {window.crs}, {shape, fields, wanted, close_cut});
  if (role != nullptr && !layer.features.empty())
    record_input({file.path, role,
                  fmt::format("{} {} by {}", layer.features.size(),
                              std::array{"nodes", "ways", "areas"}.at(static_cast<int>(shape)),
                              join(split(keys, ' ')))});
  return layer;
}

Lines read_passages(const std::string& source, const Window& window) {
  const auto wanted = [](const std::vector<std::string>& tags) {
    return tags[1] == "ferry" || (!tags[0].empty() && !(tags[2] + tags[3] + tags[4]).empty());
  };
  const Layer layer = read_osm(
      source, {window.crs},
      {Shape::kLine,
       split("highway route bridge tunnel ford " + std::string(words::kUnbuiltKeys), ' '), wanted});
  Lines lines;
  for (const Feature& feature : layer.features)
    if (const Tags tags(layer, feature); tags.is_passage() && !is_unbuilt(tags))
      lines.insert(lines.end(), feature.lines.begin(), feature.lines.end());
  return lines;
}

}  // namespace wend
