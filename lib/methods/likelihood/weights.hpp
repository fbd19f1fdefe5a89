// Internal: may change in any release.
#pragma once

#include <array>
#include <string_view>

namespace wend {

/// What a term adds to the log odds in each model.
struct TermWeights {
  std::string_view term;
  float village;
  float terrain;  ///< Of a way, from the terrain alone.
  float towns;    ///< Of a way, with towns too.
  float settled;  ///< Of a way, with towns and built ground.
};

/// As scripts/fit-likelihood prints them.
// clang-format off
constexpr TermWeights kTermWeights[] = {
    {"constant", -2.539F, -1.273F, -1.663F, -1.487F},
    {"slope", 0.067F, 0.068F, 0.053F, 0.022F},
    {"cliff", 0.003F, -0.276F, -0.094F, -0.052F},
    {"slope 500", 0.149F, 0.302F, 0.140F, 0.089F},
    {"slope 2000", 0.241F, 0.432F, 0.160F, 0.094F},
    {"mountain slope", 0.064F, -0.167F, -0.045F, -0.032F},
    {"mountain cliff", 0.003F, -0.297F, -0.107F, -0.058F},
    {"gentlest slope beside", 0.012F, -0.200F, -0.120F, -0.083F},
    {"dead level", -0.002F, -0.017F, -0.004F, -0.002F},
    {"rank", -0.159F, -0.255F, -0.083F, -0.051F},
    {"rank by slope", -0.388F, -0.256F, -0.060F, -0.070F},
    {"above 150", 0.040F, -0.020F, 0.041F, 0.048F},
    {"above 150 squared", -0.055F, -0.099F, -0.022F, -0.005F},
    {"above 500", -0.010F, 0.131F, 0.131F, 0.107F},
    {"above 500 squared", -0.016F, 0.054F, 0.044F, 0.042F},
    {"above 2000", -0.143F, 0.067F, 0.073F, 0.053F},
    {"above 2000 squared", 0.082F, 0.164F, 0.062F, 0.048F},
    {"above 6000", -0.155F, -0.202F, -0.034F, -0.015F},
    {"above 6000 squared", 0.018F, 0.063F, 0.012F, 0.007F},
    {"level crest", -0.018F, 0.313F, 0.165F, 0.117F},
    {"above the floor", -0.113F, -0.017F, 0.035F, 0.037F},
    {"on the floor", -0.088F, -0.247F, -0.065F, -0.040F},
    {"river", 0.051F, 0.005F, 0.002F, 0.003F},
    {"waterside", 0.060F, 0.106F, 0.023F, 0.016F},
    {"footpath traffic", -0.023F, 0.056F, 0.054F, 0.052F},
    {"footpath traffic nearby", 0.068F, 0.022F, 0.012F, 0.003F},
    {"mountain footpath traffic", 0.030F, 0.162F, 0.060F, 0.048F},
    {"footpath corridor", 0.093F, -0.035F, -0.015F, -0.002F},
    {"road traffic", -0.031F, 0.035F, 0.029F, 0.016F},
    {"road traffic nearby", 0.062F, -0.022F, -0.047F, -0.040F},
    {"road corridor", 0.042F, -0.000F, 0.001F, 0.010F},
    {"town 200", 0, 0, 0.063F, 0.034F},
    {"town 1000", 0, 0, 0.013F, 0.032F},
    {"people 500", 0, 0, 0.238F, 0.204F},
    {"people 2000", 0, 0, 0.222F, 0.166F},
    {"ground of towns", 0, 0, 0.215F, 0.176F},
    {"off the towns' level", 0, 0, -0.135F, -0.126F},
    {"road 60", 0, 0, 0.175F, 0.092F},
    {"road 400", 0, 0, 0.150F, 0.078F},
    {"lane 60", 0, 0, 0.169F, 0.093F},
    {"lane 400", 0, 0, 0.106F, 0.065F},
    {"built 0", 0, 0, 0, 0.196F},
    {"built 100", 0, 0, 0, 0.097F},
    {"built 300", 0, 0, 0, -0.002F},
    {"built 1000", 0, 0, 0, 0.049F},
    {"traffic by the houses", 0, 0, 0, 0.029F},
};
// clang-format on

/// A sketch of the network whose roads these weights were fitted with, which that script prints
/// too. A test holds today's network against it.
inline constexpr std::array kFittedNetwork{
    0.1271F, 0.0150F, 0.0000F, 0.0506F, 0.0720F, 0.0514F, 0.0991F, 0.0841F, 0.0014F,
    0.1693F, 0.0202F, 0.0782F, 0.0324F, 0.0861F, 0.2361F, 0.2484F, 0.0870F, 0.0048F,
    0.0000F, 0.1267F, 0.0577F, 0.1685F, 0.1189F, 0.0008F, 0.0616F, 0.0802F, 0.0000F,
    0.0806F, 0.1870F, 0.1033F, 0.0874F, 0.0603F, 0.0844F, 0.1035F, 0.0312F, 0.0000F,
    0.1857F, 0.0150F, 0.0000F, 0.0506F, 0.1090F, 0.0492F, 0.1662F, 0.0839F, 0.0014F,
    0.1722F, 0.0977F, 0.0885F, 0.0324F, 0.0861F, 0.2903F, 0.2484F, 0.0870F, 0.0048F,
    0.0000F, 0.1885F, 0.0559F, 0.1685F, 0.1300F, 0.0008F, 0.0616F, 0.0792F, 0.0000F,
    0.0806F, 0.1984F, 0.1111F, 0.1084F, 0.0603F, 0.0825F, 0.1046F, 0.0422F, 0.0000F};

}  // namespace wend
