#pragma once

#include <string>

#include "io/json.hpp"

namespace wend {

/// What decides the words for a run's keys.
struct Run {
  std::string tool{};      ///< A key may mean something else in each.
  std::string currency{};  ///< Of its sums of money.
};

/// A key, an option, a field or a layer's name as people would read it, with its unit.
std::string heading_of(const std::string& key, const Run& run = {});

/// A user's text, fenced so that its letters keep their order within a sentence.
std::string isolated(const std::string& text);

/// "US$" if a summary's prices are the built-in ones. Others are in a currency that only their user
/// knows.
std::string currency_of(const Json& summary);

/// Whether a field of one of Wend's layers is Wend's own, and was not added by a user.
bool is_own_field(const std::string& name);

/// The value of such a key, rounded: shares in percent, people whole, and codes in words.
std::string figure_of(const std::string& key, const Json& value);

/// "91%", "2.5%", and never all or none unless it is.
std::string percent(double fraction);

}  // namespace wend
