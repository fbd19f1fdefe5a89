#pragma once
#include <map>
#include <string>
namespace wend {
inline std::map<std::string, double>& knobs() {
  static std::map<std::string, double> k;
  return k;
}
inline double knob(const char* n, double d) {
  auto i = knobs().find(n);
  return i == knobs().end() ? d : i->second;
}
}  // namespace wend
