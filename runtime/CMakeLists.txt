# What the plugin shares with the engine: text, units and generated tests.
pma_sources(sources support text units lexical recipe check)
add_library(pma-units STATIC ${sources})
target_link_libraries(pma-units PUBLIC pma-llvm)

pma_sources(sources exec parser search)
add_library(pma-runtime STATIC ${sources})
target_link_libraries(pma-runtime PUBLIC pma-units)

add_executable(pma-worker exec/WorkerMain.cpp)
target_link_libraries(pma-worker PRIVATE pma-units)
target_link_options(pma-worker PRIVATE LINKER:--as-needed)
set_target_properties(pma-worker PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PMA_LIBEXEC_DIR})
