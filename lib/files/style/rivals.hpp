// Internal: may change in any release.
#pragma once

#include <array>

#include "style/style.hpp"

namespace wend {

/// For one of several networks on a map. Each is thinner than the one before, so that all show
/// where they agree. The colours are Okabe and Ito's, which stay apart for colour-blind readers.
inline Symbol rival_symbol(const std::string& name, std::size_t number, std::size_t count) {
  constexpr std::array kColours{0xe69f00U, 0x0072b2U, 0xd55e00U, 0x009e73U, 0xcc79a7U, 0x56b4e9U};
  return {name,
          name,
          {kColours.at(number % kColours.size())},
          0.25 + 0.25 * static_cast<double>(std::min<std::size_t>(count - 1 - number, 4))};
}

}  // namespace wend
