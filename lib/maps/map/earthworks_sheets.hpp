#pragma once

#include "earthworks/sections.hpp"

namespace wend {

/// A PDF of A4 pages, with the section at each station that is on the ground. Heights and widths
/// are drawn to one scale.
std::string draw_cross_sections(const Terrain& terrain, const std::vector<Road>& roads,
                                std::span<const Measurement> stations, const CrossSection& shape);

/// A PNG of the cut less the fill so far, against the chainage.
std::string draw_mass_haul(std::span<const Measurement> measurements);

}  // namespace wend
