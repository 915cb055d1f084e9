# What the plugin shares with the engine: text, units and generated tests.
pma_sources(sources support text units lexical recipe check capture)
add_library(pma-units STATIC ${sources})
target_link_libraries(pma-units PUBLIC pma-llvm)

pma_sources(sources coverage exec parser search)
add_library(pma-runtime STATIC ${sources})
target_link_libraries(pma-runtime PUBLIC pma-units)

add_library(pma-resident MODULE resident/PreloadMain.cpp)
target_include_directories(pma-resident PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(pma-resident PRIVATE -fno-sanitize=all)
target_link_libraries(pma-resident PRIVATE ${CMAKE_DL_LIBS})
target_link_options(pma-resident PRIVATE LINKER:--as-needed -fno-sanitize=all)
set_target_properties(pma-resident PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PMA_LIBEXEC_DIR} INSTALL_RPATH "")

pma_sources(sources worker)
add_executable(pma-worker worker/WorkerMain.cpp resident/Residents.cpp ${sources})
add_dependencies(pma-worker pma-resident)
target_link_libraries(pma-worker PRIVATE pma-units ${PMA_SECCOMP})
target_link_options(pma-worker PRIVATE LINKER:--as-needed)
set_target_properties(pma-worker PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PMA_LIBEXEC_DIR})

# The compiler of a project builds this, so that it suits the project's target.
configure_file(capture/Tracer.c ${PMA_LIBEXEC_DIR}/Tracer.c COPYONLY)
