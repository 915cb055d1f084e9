# What the plugin shares with the engine: text, units and generated tests.
pma_sources(sources support text units lexical recipe check capture)
add_library(pma-units STATIC ${sources})
target_link_libraries(pma-units PUBLIC pma-llvm)

pma_sources(sources coverage exec parser search)
add_library(pma-runtime STATIC ${sources})
target_link_libraries(pma-runtime PUBLIC pma-units)

# These run inside the user's programs, or for each compile, so they need only C's library.
add_library(pma-resident MODULE resident/PreloadMain.cpp)
add_library(pma-hook MODULE resident/HookMain.cpp)
add_executable(pma-relay resident/RelayMain.cpp)
foreach(target pma-resident pma-hook pma-relay)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -fno-sanitize=all -fno-exceptions)
  target_link_libraries(${target} PRIVATE ${CMAKE_DL_LIBS})
  target_link_options(${target} PRIVATE LINKER:--as-needed -fno-sanitize=all)
  set_target_properties(${target} PROPERTIES INSTALL_RPATH ""
    LIBRARY_OUTPUT_DIRECTORY ${PMA_LIBEXEC_DIR} RUNTIME_OUTPUT_DIRECTORY ${PMA_LIBEXEC_DIR})
endforeach()

pma_sources(sources worker)
add_executable(pma-worker worker/WorkerMain.cpp resident/Residents.cpp ${sources})
add_dependencies(pma-worker pma-resident pma-hook pma-relay)
target_link_libraries(pma-worker PRIVATE pma-units ${PMA_SECCOMP})
target_link_options(pma-worker PRIVATE LINKER:--as-needed)
set_target_properties(pma-worker PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PMA_LIBEXEC_DIR})

# The compiler of a project builds this, so that it suits the project's target.
configure_file(capture/Tracer.c ${PMA_LIBEXEC_DIR}/Tracer.c COPYONLY)
