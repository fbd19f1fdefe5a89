// Internal: may change in any release.
#pragma once

#include <functional>
#include <set>

#include "grid/survey.hpp"
#include "io/file.hpp"
#include "io/raster.hpp"
#include "recognise/role.hpp"

namespace wend {

/// A raster of something other than heights, with its fill values found and its kind open to view.
class RasterLayer {
 public:
  /// Throws if it has no CRS, or lies elsewhere. `most` is the largest value that is possible.
  RasterLayer(const std::string& source, const Frame& frame, Role role, double most = kInfinity);

  const Source& source() const { return source_; }
  const std::vector<Raster>& tiles() const { return tiles_; }
  const std::vector<float>& fills() const { return fills_; }
  /// Its values near the frame, without the fills.
  const Survey& survey() const { return survey_; }
  /// The one that the source names, or else the file's.
  std::string unit() const;
  /// Whether the file's or its band's name has one of these words.
  bool named(std::string_view words) const;

  /// Whole numbers that say only yes or no.
  bool is_mask() const;
  /// Whether it holds codes of classes, not amounts.
  bool is_classes() const;
  bool is_world_cover() const;
  /// The codes that `|classes=` lists.
  std::set<float> chosen_classes() const;
  /// Throws an error that shows how to list the classes that are meant.
  [[noreturn]] void refuse_classes() const;

  /// The same layer, to be read on other cells of the same ground.
  RasterLayer on(const Frame& frame) const {
    RasterLayer other = *this;
    other.frame_ = frame;
    return other;
  }

  using Meaning = std::function<float(float)>;
  /// What its values mean, on the frame; kNoData where it has none.
  Grid<float> read(const Meaning& meaning, Raster::Resampling resampling) const;
  /// Visits the frame's cells along the lines that resampling would blur or break: those far below
  /// their surroundings, or with `high` far above.
  void for_each_line_cell(const Meaning& meaning, bool high,
                          const std::function<void(Cell, float)>& visit) const;

  /// Adds it to the summary's inputs.
  void record(const std::string& unit) const;

 private:
  Raster meaning_of(Raster tile, const Meaning& meaning) const;

  Source source_;
  Frame frame_;
  Role role_;
  std::vector<Raster> tiles_;
  Survey survey_;
  std::vector<float> fills_;
};

}  // namespace wend
