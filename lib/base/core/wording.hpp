#pragma once

#include <string>

namespace wend {

/// A number for people to read, to so many significant digits: "0.35", "12,400" or "2.5 million".
std::string in_words(double number, int digits = 3);

/// "1 road" or "12 roads".
std::string counted(std::size_t count, const std::string& thing);

/// The nearest whole number, with commas between its thousands.
std::string in_digits(double number);

}  // namespace wend
