cmake_minimum_required(VERSION 3.20)
project(pma-reduce VERSION 0.1.0 LANGUAGES C CXX)

option(PMA_WERROR "Treat warnings as errors" OFF)
option(PMA_BUILD_TESTS "Provide the check-pma target" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

find_package(LLVM 19.1 REQUIRED CONFIG HINTS /usr/lib/llvm-19/lib/cmake/llvm)
# Clang's own package file insists on tools that we do not need.
find_library(PMA_CLANG_CPP clang-cpp REQUIRED
  PATHS ${LLVM_LIBRARY_DIR} NO_DEFAULT_PATH)

set(PMA_BIN_DIR ${PROJECT_BINARY_DIR}/bin)
set(PMA_LIB_DIR ${PROJECT_BINARY_DIR}/lib)
set(PMA_LIBEXEC_DIR ${PROJECT_BINARY_DIR}/libexec/pma-reduce)

add_compile_options(-Wall -Wextra -Wno-unused-parameter
  -Wno-missing-field-initializers $<$<BOOL:${PMA_WERROR}>:-Werror>)

# std::stable_sort in libstdc++ 12 calls a function that it deprecates itself.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)

add_library(pma-llvm INTERFACE)
target_include_directories(pma-llvm INTERFACE ${PROJECT_SOURCE_DIR})
target_include_directories(pma-llvm SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})
target_link_libraries(pma-llvm INTERFACE ${PMA_CLANG_CPP} LLVM)

# A new source file needs no line here.
function(pma_sources variable)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "Main\\.cpp$")
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

add_subdirectory(runtime)
add_subdirectory(clang-plugin)
add_subdirectory(driver)
if(PMA_BUILD_TESTS)
  add_subdirectory(test)
endif()
