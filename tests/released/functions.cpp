// Compiles and links only while the installed library has every function that the last release had,
// with the same type. record_functions.py writes the list.
#include <cstdio>
#include <utility>
#include <vector>

#include "every_header.hpp"

namespace {
using AnyFunction = void (*)();

/// Once this has an address, the linker needs the function too.
template <class Pointer, Pointer kFunction>
void use() {
  [[maybe_unused]] const volatile Pointer kept = kFunction;
}

template <class Pointer, Pointer kFunction>
AnyFunction keep() {
  return use<Pointer, kFunction>;
}

template <class Class, class... Arguments>
void construct(Arguments... arguments) {
  [[maybe_unused]] const Class made(std::forward<Arguments>(arguments)...);
}

template <class Class, class... Arguments>
AnyFunction keep_constructor() {
  return reinterpret_cast<AnyFunction>(construct<Class, Arguments...>);
}
}  // namespace

int main() {
  const std::vector<AnyFunction> functions{
#include "functions.inc"
  };
  std::printf("%zu released functions are still there\n", functions.size());
}
