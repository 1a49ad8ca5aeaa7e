# The compiler and linker options of everything native, as the target terrace_options.

option(TERRACE_WERROR "Treat warnings as errors" OFF)
option(TERRACE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(MSVC OR NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  message(FATAL_ERROR "Terrace's kernels need GCC or Clang, not ${CMAKE_CXX_COMPILER_ID}")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_library(terrace_options INTERFACE)
target_include_directories(terrace_options INTERFACE native/include native/src)
target_compile_definitions(terrace_options INTERFACE TERRACE_BUILDING)

# The same bits as Java: every operation rounds by itself, in the order written. Dropping errno and
# traps changes no value. It lets a square root be one instruction, and a selection be vectorized.
target_compile_options(terrace_options INTERFACE
  -fno-fast-math -ffp-contract=off -fno-math-errno -fno-trapping-math
  -fno-exceptions -fno-rtti -fno-threadsafe-statics
  -Wall -Wextra -Wno-psabi $<$<BOOL:${TERRACE_WERROR}>:-Werror>)

if(TERRACE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(terrace_options INTERFACE ${sanitizers} -O1 -g1 -fno-omit-frame-pointer)
  target_link_options(terrace_options INTERFACE ${sanitizers})
elseif(WIN32)
  target_link_options(terrace_options INTERFACE -static -Wl,--no-insert-timestamp)
elseif(NOT APPLE)
  # No dependency beyond libc.
  target_link_options(terrace_options INTERFACE
    -static-libstdc++ -static-libgcc -Wl,--as-needed,--no-undefined,--exclude-libs,ALL
    -Wl,-z,noexecstack)
endif()
