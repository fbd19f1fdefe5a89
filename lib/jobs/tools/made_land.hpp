#pragma once

#include "run/choices.hpp"
#include "run/parameter.hpp"
#include "synth/noise.hpp"

namespace wend {

void add_parameters(JobParameters& all, MadeLand& land);

Fbm noise_of(const MadeLand& land);

}  // namespace wend
