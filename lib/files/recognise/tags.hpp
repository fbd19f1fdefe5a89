// Internal: may change in any release.
#pragma once

#include <string>
#include <vector>

#include "geometry/layer.hpp"
#include "io/osm.hpp"

namespace wend {

/// OpenStreetMap's tags as files carry them: in fields of their own, or in GDAL's `other_tags`.
class Tags {
 public:
  Tags(const Layer& layer, const Feature& feature) : layer_(layer), feature_(feature) {}

  /// In lower case; empty if the feature has none.
  std::string operator[](const std::string& key) const;
  /// As it is written.
  std::string text(const std::string& key) const;
  /// Each value of a list such as "a;b" or OSMnx's "['a', 'b']".
  std::vector<std::string> list(const std::string& key) const;
  /// Whether it is there, and not one of the ways of writing no.
  bool set(const std::string& key) const;
  /// Whether any of the keys has one of the values. Both lists have spaces between their words.
  bool any(std::string_view keys, std::string_view values) const;

  bool is_bridge() const;
  bool is_tunnel() const;
  bool is_ferry() const {
    return any("route highway fclass class type kind", "ferry") || set("ferry");
  }
  /// Whether it carries travellers over or under what lies in its way.
  bool is_passage() const { return is_bridge() || is_tunnel() || is_ferry() || set("ford"); }

 private:
  const Layer& layer_;
  const Feature& feature_;
};

/// Leaves only the features that have one of a source's `classes`, if it names any, in one of the
/// usual fields. With `by_its_field`, the source's `field` may name another.
void keep_chosen_classes(std::vector<Layer>& layers, const Source& source, bool by_its_field);

/// The objects of an OSM file that have one of `values` under one of `keys`, with those keys and
/// `more_keys` as fields. A value of "*" is any. In a role, the source's `classes` choose among the
/// values. Recorded as an input, unless `role` is null.
Layer read_tagged(const std::string& source, const Window& window, const char* role, Shape shape,
                  std::string_view keys, std::string_view values, std::string_view more_keys,
                  bool close_cut = false);

/// The bridges, tunnels, fords and ferries of an OSM file.
Lines read_passages(const std::string& source, const Window& window);

}  // namespace wend
