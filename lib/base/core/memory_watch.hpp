#pragma once

#include <functional>
#include <string>

namespace wend {

/// What this process holds in memory now.
double resident_bytes();

/// Says that the job is all that the process does, so that what the process holds counts against
/// its cap.
void count_whole_process();

/// Estimates can be wrong, so a thread also watches the memory in use. If that passes the cap, it
/// calls `stop` with a message, and `stop` must end the process.
void watch_memory(double cap_bytes, std::function<void(const std::string& message)> stop);

}  // namespace wend
