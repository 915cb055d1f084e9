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

pma_sources(sources resident)
add_executable(pma-parser resident/ParserMain.cpp ${sources})
target_link_libraries(pma-parser PRIVATE pma-passes)
# Clang finds its built-in headers relative to this path.
target_compile_definitions(pma-parser PRIVATE
  PMA_CLANG_PATH="${LLVM_TOOLS_BINARY_DIR}/clang")
set_target_properties(pma-parser PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PMA_LIBEXEC_DIR})
