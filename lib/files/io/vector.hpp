#pragma once

#include <functional>

#include "geometry/layer.hpp"
#include "io/file.hpp"
#include "io/provenance.hpp"

namespace wend {

/// The part of the world that a tool works on.
struct Window {
  std::string crs;
  Box box{};  ///< Empty for everywhere.
};

/// Whether coordinates that name no CRS are metres of a terrain that is nowhere on Earth, and not
/// the degrees in which version 0.1 wrote its GeoJSON.
bool is_in_local_metres(const Box& extent, const Window& window);

/// A layer of a file, before its features are read.
struct LayerHeading {
  Layer layer;
  std::function<Box()> degrees;  ///< Its extent; empty if it has no CRS.
};

struct LayerQuery {
  std::vector<Shape> shapes;     ///< Layers of other shapes are passed over; empty for any.
  std::string preferred_name{};  ///< Settles which of several layers is meant.
  std::string assumed_crs{};     ///< Replaces the file's own.
  bool own_vertices = false;     ///< Add none where a long edge bends in the new CRS.
  bool keep_rows = false;        ///< A feature far from the window stays, without its geometry.
  /// Takes the layers that are not meant out of a list of those that fit.
  std::function<void(std::vector<const LayerHeading*>&)> choose{};
  std::string drawing_crs{};  ///< Of a CAD drawing, if it is not the window's.
};

/// Every fitting layer of a file (see `Source`), in the window's CRS. Lines and polygons far from
/// the window are left out or cut; it is an error if all are.
std::vector<Layer> read_layers(const Source& source, const Window& window,
                               const LayerQuery& query = {});
std::vector<Layer> read_layers(const std::string& source, const Window& window,
                               const LayerQuery& query = {});

/// The one fitting layer; an error that lists them if there are several.
Layer read_layer(const std::string& source, const Window& window, const LayerQuery& query);

/// What a file holds: its layers without their features.
struct Catalogue {
  std::vector<Layer> layers;
  std::string crs;  ///< Of the first layer.
  Metadata metadata;
  bool has(const std::string& name) const {
    return std::ranges::find(layers, name, &Layer::name) != layers.end();
  }
};
Catalogue read_catalogue(const std::string& source);

/// The CRS of a file's first layer of a shape, and the extent of all such in degrees.
std::pair<std::string, Box> extent_of(const Source& source, Shape shape);

/// The cells of a spreadsheet, sheet by sheet and row by row.
std::vector<std::vector<std::vector<std::string>>> read_sheets(const std::string& source);

/// Whether `write_layers` knows the name's extension.
bool is_vector_output(const std::string& path);

/// Where a layer other than the first goes, in a format that holds only one: roads_towns.shp.
std::string path_beside(const std::string& path, const std::string& layer);

/// Writes a GeoPackage or, by the extension, GeoJSON, FlatGeobuf or shapefiles. They open styled in
/// QGIS.
void write_layers(const std::string& path, const std::string& crs, const std::vector<Layer>& layers,
                  const Metadata& extra = {});

}  // namespace wend
