#pragma once

#include <span>
#include <vector>

#include "core/parallel.hpp"
#include "network/build.hpp"

namespace wend {

/// What speaks for a road, each as a mean along it.
struct Evidence {
  double votes = 0;     ///< The share of an ensemble's networks that have a road near it.
  double flow = 0;      ///< The share of the network's length that carries less.
  double built = 0;     ///< The logarithm of 1 + the percentage of ground built on.
  double people = 0;    ///< The logarithm of 1 + the thousands of townspeople nearby.
  double crowding = 0;  ///< The logarithm of how dense the network is round about.
};

/// The ensemble is of demand networks, with smooth noise on the cost of the ground and with their
/// parameters jittered. It depends on the seed, and not on the threads or the team.
std::vector<Evidence> evidence_for(const Terrain& terrain, std::span<const Town> towns,
                                   const NetworkOptions& options, const std::vector<Road>& roads,
                                   const Team& team);

/// The probability that a real road lies near: within 250 m, or a cell and a third if that is more.
double confidence_of(const Evidence& evidence);

/// For a lane, the probability that a real motor road of any class lies that near; for a trail or a
/// ferry, that any real way does.
double confidence_of(const Evidence& evidence, WayKind kind);

/// Gives each road and trail its confidence. Existing roads are certain.
void add_confidence(Network& network, const Terrain& terrain, std::span<const Town> towns,
                    const NetworkOptions& options, const Team& team);

}  // namespace wend
