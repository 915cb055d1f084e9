cmake_minimum_required(VERSION 3.20)
project(pma-reduce VERSION 0.1.0 LANGUAGES C CXX)

option(PMA_WERROR "Treat warnings as errors" OFF)
option(PMA_ASSERTIONS "Check the invariants of the search and the driver" OFF)
option(PMA_STATIC_LLVM "Link LLVM into the programs" ON)
option(PMA_UNITY "Compile each folder as one unit, which makes a whole build quicker" OFF)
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

set(PMA_LLVM_VERSION 19 CACHE STRING "The LLVM to look for: 19 to 22")
set(PMA_NEWER_LLVM_VERSION 22 CACHE STRING
  "If this is newer and installed, a second parser is built against it")
find_package(LLVM ${PMA_LLVM_VERSION}.1 REQUIRED CONFIG
  HINTS /usr/lib/llvm-${PMA_LLVM_VERSION}/lib/cmake/llvm)
# Clang's own package file insists on tools that we do not need.
find_library(PMA_CLANG_CPP clang-cpp REQUIRED
  PATHS ${LLVM_LIBRARY_DIR} NO_DEFAULT_PATH)
find_library(PMA_LLVM LLVM REQUIRED PATHS ${LLVM_LIBRARY_DIR} NO_DEFAULT_PATH)
find_library(PMA_SECCOMP seccomp REQUIRED)
set(CMAKE_INSTALL_RPATH ${LLVM_LIBRARY_DIR})

set(PMA_BIN_DIR ${PROJECT_BINARY_DIR}/bin)
set(PMA_LIB_DIR ${PROJECT_BINARY_DIR}/lib)
set(PMA_LIBEXEC_DIR ${PROJECT_BINARY_DIR}/libexec/pma-reduce)

add_compile_options(-Wall -Wextra -Wno-unused-parameter
  -Wno-missing-field-initializers $<$<BOOL:${PMA_WERROR}>:-Werror>)

# As in LLVM, errors are values. Without exceptions there is less code to compile.
add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions>)

# std::stable_sort in libstdc++ 12 calls a function that it deprecates itself.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)

add_library(pma-llvm INTERFACE)
target_compile_features(pma-llvm INTERFACE cxx_std_20)
target_include_directories(pma-llvm INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}> $<INSTALL_INTERFACE:include/pma-reduce>)
target_include_directories(pma-llvm SYSTEM INTERFACE ${LLVM_INCLUDE_DIRS})

# To load LLVM's shared libraries takes 50 MB, and ties a program to the machine
# that has them. So the programs take what they use from LLVM's archives.
set(shared ${PMA_CLANG_CPP} ${PMA_LLVM})
set(archives ${shared})
find_library(PMA_ZSTD zstd)
if(PMA_STATIC_LLVM AND TARGET ZLIB::ZLIB AND PMA_ZSTD
    AND EXISTS ${LLVM_LIBRARY_DIR}/libclangLex.a
    AND EXISTS ${LLVM_LIBRARY_DIR}/libLLVMSupport.a)
  file(GLOB archives ${LLVM_LIBRARY_DIR}/libclang[A-Z]*.a
    ${LLVM_LIBRARY_DIR}/libLLVM[A-Z]*.a)
  set(archives -Wl,--gc-sections -Wl,--start-group ${archives} -Wl,--end-group
    -Wl,--as-needed ZLIB::ZLIB ${PMA_ZSTD})
  set(PMA_IS_SELF_CONTAINED ON)
else()
  message(STATUS "All programs will load LLVM's shared libraries")
endif()
set(is_program $<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>)
target_link_libraries(pma-llvm INTERFACE "$<INSTALL_INTERFACE:${shared}>"
  "$<BUILD_INTERFACE:$<IF:${is_program},pma-llvm-archives,${shared}>>")
add_library(pma-llvm-archives INTERFACE)
# Before version 2.34, glibc has these in libraries of their own.
target_link_libraries(pma-llvm-archives INTERFACE ${archives} -pthread ${CMAKE_DL_LIBS} rt)

# A new source file needs no line here.
function(pma_sources variable)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "Main\\.cpp$")
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# Nearly all of a compile goes into LLVM's headers, which this reads once for each
# folder of a target's sources.
function(pma_compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  get_target_property(home ${target} SOURCE_DIR)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${home})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} TARGET_DIRECTORY ${target}
      PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
endfunction()

add_subdirectory(runtime)
add_subdirectory(clang-plugin)
add_subdirectory(driver)
add_subdirectory(packaging)
if(PMA_UNITY)
  foreach(target pma-units pma-runtime pma-passes pma-parser pma-worker pma-reduce)
    pma_compile_by_folder(${target})
  endforeach()
  # Only this build precompiles that header, so the other one notices a missing #include.
  foreach(target pma-units pma-runtime pma-reduce)
    target_precompile_headers(${target} PRIVATE runtime/support/Precompiled.h)
  endforeach()
  # The parser and the plugin share the header of the passes. That fits only
  # code with the same flags, such as -fPIC.
  foreach(target pma-parser PMAUnits)
    target_precompile_headers(${target} REUSE_FROM pma-passes)
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
    target_compile_options(${target} PRIVATE -fPIC)
  endforeach()
endif()
# Not where Clang's headers are used: those assert what malformed code breaks.
if(PMA_ASSERTIONS)
  target_compile_options(pma-runtime PUBLIC $<BUILD_INTERFACE:-UNDEBUG>)
endif()
if(PMA_BUILD_TESTS)
  add_subdirectory(test)
endif()
