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
    {"constant", -2.506F, -1.269F, -1.661F, -1.484F},
    {"slope", 0.071F, 0.072F, 0.056F, 0.023F},
    {"cliff", 0.003F, -0.276F, -0.094F, -0.052F},
    {"slope 500", 0.153F, 0.304F, 0.138F, 0.088F},
    {"slope 2000", 0.244F, 0.438F, 0.159F, 0.094F},
    {"mountain slope", 0.063F, -0.166F, -0.046F, -0.033F},
    {"mountain cliff", 0.003F, -0.298F, -0.107F, -0.059F},
    {"gentlest slope beside", 0.015F, -0.200F, -0.122F, -0.085F},
    {"dead level", -0.002F, -0.017F, -0.003F, -0.002F},
    {"rank", -0.159F, -0.246F, -0.080F, -0.049F},
    {"rank by slope", -0.387F, -0.259F, -0.059F, -0.069F},
    {"above 150", 0.041F, -0.021F, 0.042F, 0.048F},
    {"above 150 squared", -0.053F, -0.100F, -0.023F, -0.005F},
    {"above 500", -0.006F, 0.134F, 0.131F, 0.107F},
    {"above 500 squared", -0.014F, 0.056F, 0.043F, 0.042F},
    {"above 2000", -0.141F, 0.070F, 0.073F, 0.054F},
    {"above 2000 squared", 0.083F, 0.164F, 0.064F, 0.048F},
    {"above 6000", -0.156F, -0.208F, -0.035F, -0.015F},
    {"above 6000 squared", 0.018F, 0.064F, 0.012F, 0.007F},
    {"level crest", -0.015F, 0.313F, 0.165F, 0.117F},
    {"above the floor", -0.111F, -0.017F, 0.034F, 0.036F},
    {"on the floor", -0.090F, -0.250F, -0.065F, -0.040F},
    {"river", 0.053F, 0.007F, 0.004F, 0.004F},
    {"waterside", 0.060F, 0.104F, 0.024F, 0.017F},
    {"footpath traffic", -0.023F, 0.068F, 0.062F, 0.058F},
    {"footpath traffic nearby", 0.066F, 0.003F, 0.002F, -0.005F},
    {"mountain footpath traffic", 0.033F, 0.172F, 0.060F, 0.047F},
    {"footpath corridor", 0.075F, -0.064F, -0.031F, -0.013F},
    {"road traffic", -0.028F, 0.034F, 0.029F, 0.017F},
    {"road traffic nearby", 0.081F, -0.009F, -0.045F, -0.039F},
    {"road corridor", 0.048F, 0.000F, -0.000F, 0.010F},
    {"town 200", 0, 0, 0.063F, 0.034F},
    {"town 1000", 0, 0, 0.014F, 0.032F},
    {"people 500", 0, 0, 0.234F, 0.203F},
    {"people 2000", 0, 0, 0.216F, 0.163F},
    {"ground of towns", 0, 0, 0.213F, 0.176F},
    {"off the towns' level", 0, 0, -0.135F, -0.127F},
    {"road 60", 0, 0, 0.194F, 0.098F},
    {"road 400", 0, 0, 0.158F, 0.085F},
    {"lane 60", 0, 0, 0.168F, 0.090F},
    {"lane 400", 0, 0, 0.110F, 0.069F},
    {"built 0", 0, 0, 0, 0.195F},
    {"built 100", 0, 0, 0, 0.097F},
    {"built 300", 0, 0, 0, -0.003F},
    {"built 1000", 0, 0, 0, 0.048F},
    {"traffic by the houses", 0, 0, 0, 0.029F},
};
// clang-format on

/// A sketch of the network whose roads these weights were fitted with, which that script prints
/// too. A test holds today's network against it.
inline constexpr std::array kFittedNetwork{
    0.1154F, 0.0158F, 0.0000F, 0.0547F, 0.0774F, 0.0496F, 0.0867F, 0.0779F, 0.0016F,
    0.1616F, 0.0434F, 0.0721F, 0.0305F, 0.0777F, 0.2215F, 0.2518F, 0.0927F, 0.0040F,
    0.0000F, 0.1152F, 0.0519F, 0.1664F, 0.1355F, 0.0010F, 0.0848F, 0.0746F, 0.0000F,
    0.0790F, 0.1996F, 0.1063F, 0.0848F, 0.0542F, 0.0795F, 0.1055F, 0.0406F, 0.0000F,
    0.1749F, 0.0158F, 0.0000F, 0.0547F, 0.1088F, 0.0483F, 0.1535F, 0.0779F, 0.0016F,
    0.1665F, 0.1057F, 0.0841F, 0.0305F, 0.0777F, 0.2823F, 0.2587F, 0.0924F, 0.0040F,
    0.0000F, 0.1730F, 0.0630F, 0.1664F, 0.1493F, 0.0010F, 0.0848F, 0.0747F, 0.0000F,
    0.0790F, 0.1987F, 0.1108F, 0.1051F, 0.0542F, 0.0825F, 0.1065F, 0.0504F, 0.0000F};

}  // namespace wend
