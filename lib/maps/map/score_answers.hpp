#pragma once

#include <string>

#include "io/json.hpp"

namespace wend {

// A score's summary in plain sentences. Both throw a `Json::exception` if it lacks a figure.

/// The score against chance, what the generated roads lie on, and how other networks compare.
std::string score_answer(const Json& summary);

/// Where the network fails most: on which class of road, ground, distance from towns and district.
std::string failures_answer(const Json& summary);

}  // namespace wend
