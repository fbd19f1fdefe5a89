#pragma once

#include "grid/terrain.hpp"
#include "plan/project.hpp"

namespace wend {

/// Names the projects that have no name after the places nearest to their ends, each differently.
void name_projects(std::span<Project> projects, std::span<const Town> places);

/// A stretch of road by its own name, if it has one, and by the places nearest to its ends.
std::string name_stretch(const std::string& own, const std::string& kind, const Line& line,
                         std::span<const Town> places);

/// Names new facilities after the nearest places, and no two alike.
class SiteNamer {
 public:
  /// The places must outlive it.
  explicit SiteNamer(std::span<const Town> places) : places_(places) {}
  std::string name_at(Point p);

 private:
  std::span<const Town> places_;
  std::map<std::string, int> uses_;
};

}  // namespace wend
