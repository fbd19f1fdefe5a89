#pragma once

#include <functional>
#include <osmium/osm/object.hpp>
#include <string>

namespace wend {

/// Visits the objects of one type in an OSM file, in the file's order. Of several versions of one
/// object only the newest is visited, and only if it is not deleted.
///
/// A job reads the file once and keeps it, unless it would take much of the memory. It is then read
/// again for each visit.
void for_each_osm_object(const std::string& path, osmium::item_type type,
                         const std::function<void(const osmium::OSMObject&)>& visit);

}  // namespace wend
