// Internal: may change in any release.
#pragma once

namespace wend {

/// Marks a constant that was fitted to real roads, and returns it. scripts/fit-constants finds
/// these calls in the source, and tries other values by loading its own function in place of this
/// one.
double fitted(const char* name, double value);

}  // namespace wend
