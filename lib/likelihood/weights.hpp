// Internal: may change in any release.
#pragma once

#include <string_view>

namespace wend {

/// What a term adds to the log odds in each model.
struct TermWeights {
  std::string_view term;
  float village;
  float terrain;  ///< Of a way, from the terrain alone.
  float towns;    ///< The same with towns.
  float settled;  ///< The same with towns and built ground.
};

/// As scripts/fit-likelihood prints them.
// clang-format off
constexpr TermWeights kTermWeights[] = {
    {"constant", -2.220F, -0.871F, -1.376F, -1.398F},
    {"slope", 0.078F, 0.109F, 0.066F, 0.022F},
    {"cliff", 0.004F, -0.271F, -0.094F, -0.052F},
    {"slope 500", 0.145F, 0.268F, 0.122F, 0.082F},
    {"slope 2000", 0.232F, 0.374F, 0.133F, 0.085F},
    {"mountain slope", 0.053F, -0.232F, -0.078F, -0.044F},
    {"mountain cliff", 0.002F, -0.298F, -0.110F, -0.060F},
    {"gentlest slope beside", 0.018F, -0.198F, -0.120F, -0.085F},
    {"dead level", -0.002F, -0.018F, -0.004F, -0.002F},
    {"rank", -0.143F, -0.186F, -0.066F, -0.043F},
    {"rank squared", -0.136F, -0.148F, -0.061F, -0.041F},
    {"rank by slope", -0.368F, -0.246F, -0.057F, -0.065F},
    {"above 150", 0.048F, 0.034F, 0.076F, 0.068F},
    {"above 150 squared", -0.052F, -0.090F, -0.019F, -0.003F},
    {"above 500", 0.012F, 0.302F, 0.207F, 0.144F},
    {"above 500 squared", -0.016F, 0.048F, 0.043F, 0.042F},
    {"above 2000", -0.119F, 0.140F, 0.115F, 0.074F},
    {"above 2000 squared", 0.080F, 0.149F, 0.058F, 0.047F},
    {"above 6000", -0.142F, -0.186F, -0.021F, -0.007F},
    {"above 6000 squared", 0.021F, 0.077F, 0.014F, 0.008F},
    {"above the floor", -0.100F, -0.013F, 0.041F, 0.043F},
    {"on the floor", -0.091F, -0.297F, -0.079F, -0.045F},
    {"river", 0.053F, 0.012F, 0.004F, 0.002F},
    {"waterside", 0.055F, 0.085F, 0.018F, 0.014F},
    {"footpath traffic", -0.034F, 0.050F, 0.044F, 0.047F},
    {"footpath traffic nearby", 0.020F, -0.056F, -0.035F, -0.015F},
    {"mountain footpath traffic", 0.019F, 0.200F, 0.086F, 0.058F},
    {"footpath corridor", 0.091F, -0.047F, -0.019F, -0.004F},
    {"road traffic", -0.017F, 0.063F, 0.064F, 0.046F},
    {"road traffic nearby", 0.216F, 0.150F, 0.063F, 0.006F},
    {"mountain road traffic", 0.006F, -0.118F, -0.083F, -0.037F},
    {"road corridor", 0.030F, 0.013F, 0.001F, 0.016F},
    {"town 200", 0, 0, 0.061F, 0.034F},
    {"town 1000", 0, 0, 0.014F, 0.032F},
    {"people 500", 0, 0, 0.239F, 0.206F},
    {"people 2000", 0, 0, 0.231F, 0.167F},
    {"ground of towns", 0, 0, 0.215F, 0.173F},
    {"off the towns' level", 0, 0, -0.145F, -0.127F},
    {"road 60", 0, 0, 0.151F, 0.087F},
    {"road 400", 0, 0, 0.138F, 0.076F},
    {"lane 60", 0, 0, 0.141F, 0.087F},
    {"lane 400", 0, 0, 0.093F, 0.062F},
    {"built 0", 0, 0, 0, 0.192F},
    {"built 100", 0, 0, 0, 0.094F},
    {"built 300", 0, 0, 0, -0.001F},
    {"built 1000", 0, 0, 0, 0.052F},
};
// clang-format on

}  // namespace wend
