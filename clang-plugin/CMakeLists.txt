pma_sources(sources index passes rules)
add_library(pma-passes STATIC Units.cpp ${sources})
target_link_libraries(pma-passes PUBLIC pma-units)
# Clang's AST headers take far longer to compile than a pass does.
target_precompile_headers(pma-passes PRIVATE index/ClangAST.h)

add_library(PMAUnits MODULE Plugin.cpp TestWriter.cpp VersionCheck.cpp)
target_link_options(PMAUnits PRIVATE LINKER:-z,initfirst)
target_link_libraries(PMAUnits PRIVATE pma-passes)
set_target_properties(PMAUnits PROPERTIES
  PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PMA_LIB_DIR})

pma_sources(sources resident capture)
add_executable(pma-parser resident/ParserMain.cpp ${sources})
target_link_libraries(pma-parser PRIVATE pma-passes)
# Clang finds libc++ and its configuration files relative to this path.
target_compile_definitions(pma-parser PRIVATE
  PMA_CLANG_PATH="${LLVM_TOOLS_BINARY_DIR}/clang")
set_target_properties(pma-parser PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PMA_LIBEXEC_DIR})

# Each parser finds Clang's own headers, such as stddef.h, beside itself.
function(pma_bring_headers library_dir version)
  set(from ${library_dir}/clang/${version})
  file(MAKE_DIRECTORY ${PMA_LIBEXEC_DIR})
  file(CREATE_LINK ${from} ${PMA_LIBEXEC_DIR}/resources-${version} SYMBOLIC)
  file(REAL_PATH ${from}/include headers)
  install(DIRECTORY ${headers}/ DESTINATION libexec/pma-reduce/resources-${version}/include)
endfunction()
pma_bring_headers(${LLVM_LIBRARY_DIR} ${LLVM_VERSION_MAJOR})

# The newest Clang reads the newest code, and an older one reads code that the
# newest refuses. One build can use only one LLVM, so the second parser comes from
# a build of its own, in newer/.
find_program(PMA_NEWER_LLVM_CONFIG llvm-config-${PMA_NEWER_LLVM_VERSION} NO_CACHE)
if(PMA_NEWER_LLVM_VERSION GREATER LLVM_VERSION_MAJOR AND PMA_NEWER_LLVM_CONFIG)
  execute_process(COMMAND ${PMA_NEWER_LLVM_CONFIG} --prefix
    OUTPUT_VARIABLE newer OUTPUT_STRIP_TRAILING_WHITESPACE)
endif()
if(NOT newer OR NOT EXISTS ${newer}/include/clang/AST OR NOT EXISTS ${newer}/lib/libclang-cpp.so)
  message(STATUS "Only Clang ${LLVM_VERSION_MAJOR} will parse")
  add_custom_target(pma-newer-parser)
  return()
endif()
include(ExternalProject)
foreach(name CMAKE_C_COMPILER CMAKE_CXX_COMPILER CMAKE_CXX_COMPILER_LAUNCHER
    CMAKE_EXE_LINKER_FLAGS CMAKE_MODULE_LINKER_FLAGS CMAKE_BUILD_TYPE PMA_WERROR
    PMA_STATIC_LLVM)
  list(APPEND settings "-D${name}=${${name}}")
endforeach()
ExternalProject_Add(pma-newer-parser
  SOURCE_DIR ${PROJECT_SOURCE_DIR} BINARY_DIR ${PROJECT_BINARY_DIR}/newer
  CMAKE_ARGS ${settings} --log-level=WARNING -Wno-dev -DPMA_UNITY=ON
    -DPMA_LLVM_VERSION=${PMA_NEWER_LLVM_VERSION} -DLLVM_DIR=${newer}/lib/cmake/llvm
    -DCMAKE_BUILD_WITH_INSTALL_RPATH=ON
  BUILD_COMMAND ${CMAKE_COMMAND} --build . --target pma-parser
  BUILD_ALWAYS ON USES_TERMINAL_BUILD ON
  INSTALL_COMMAND ${CMAKE_COMMAND} -E copy_if_different
    libexec/pma-reduce/pma-parser ${PMA_LIBEXEC_DIR}/pma-newer-parser)
install(PROGRAMS ${PMA_LIBEXEC_DIR}/pma-newer-parser DESTINATION libexec/pma-reduce)
pma_bring_headers(${newer}/lib ${PMA_NEWER_LLVM_VERSION})
