find_package(GTest)
find_package(Python3 COMPONENTS Interpreter)
find_file(PMA_LIT NAMES lit.py lit PATHS ${LLVM_INSTALL_PREFIX} NO_DEFAULT_PATH
  PATH_SUFFIXES build/utils/lit bin)
if(NOT GTest_FOUND OR NOT Python3_FOUND OR NOT PMA_LIT)
  add_custom_target(check-pma
    COMMAND ${CMAKE_COMMAND} -E echo
      "check-pma needs GoogleTest, Python and lit; utils/check installs them"
    COMMAND ${CMAKE_COMMAND} -E false)
  return()
endif()

pma_sources(sources unit)
add_executable(pma-unit-tests EXCLUDE_FROM_ALL ${sources})
target_link_libraries(pma-unit-tests PRIVATE pma-runtime GTest::gtest_main)
set_target_properties(pma-unit-tests PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/unit)

configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
configure_file(unit/lit.site.cfg.py.in unit/lit.site.cfg.py @ONLY)
add_custom_target(check-pma
  COMMAND ${Python3_EXECUTABLE} ${PMA_LIT} -sv --show-unsupported
    --xunit-xml-output ${CMAKE_CURRENT_BINARY_DIR}/results.xml
    ${CMAKE_CURRENT_BINARY_DIR}
  DEPENDS pma-reduce PMAUnits pma-man pma-unit-tests
  USES_TERMINAL)

# For utils/soak.
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  set(runtime ${PROJECT_SOURCE_DIR}/runtime)
  pma_sources(sources fuzz ${runtime}/text ${runtime}/units ${runtime}/lexical
    ${runtime}/recipe)
  add_executable(pma-fuzzer EXCLUDE_FROM_ALL ${sources}
    ${runtime}/support/JSON.cpp ${runtime}/search/core/Graph.cpp)
  set_target_properties(pma-fuzzer PROPERTIES UNITY_BUILD ON
    UNITY_BUILD_BATCH_SIZE 12)
  set(flags -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(pma-fuzzer PRIVATE -O1 -g1 ${flags})
  target_link_options(pma-fuzzer PRIVATE ${flags})
  target_link_libraries(pma-fuzzer PRIVATE pma-llvm)

  add_executable(pma-worker-tsan EXCLUDE_FROM_ALL ${runtime}/exec/WorkerMain.cpp
    ${runtime}/check/Evaluator.cpp ${runtime}/check/Precompiler.cpp
    ${runtime}/resident/Residents.cpp ${runtime}/support/Descendants.cpp
    ${runtime}/support/Process.cpp ${runtime}/support/Wire.cpp
    ${runtime}/text/Diagnostic.cpp ${runtime}/text/Language.cpp
    ${runtime}/text/Program.cpp ${runtime}/text/Scan.cpp
    ${runtime}/text/Tokens.cpp)
  target_compile_options(pma-worker-tsan PRIVATE -g1 -fsanitize=thread)
  target_link_options(pma-worker-tsan PRIVATE -fsanitize=thread)
  target_link_libraries(pma-worker-tsan PRIVATE pma-llvm)
endif()
