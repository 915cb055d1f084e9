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
  DEPENDS pma-reduce pma-newer-parser PMAUnits pma-man pma-unit-tests
  USES_TERMINAL)

# For utils/soak: the fuzzer, the driver and the worker, under sanitizers.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  return()
endif()
set(runtime ${PROJECT_SOURCE_DIR}/runtime)
set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)

function(pma_sanitize target)
  pma_compile_by_folder(${target})
  set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
  target_compile_options(${target} PRIVATE -g1 -UNDEBUG ${sanitizers} ${ARGN})
  target_link_options(${target} PRIVATE ${sanitizers} ${ARGN})
endfunction()

pma_sources(sources ${runtime}/support ${runtime}/text ${runtime}/units
  ${runtime}/lexical ${runtime}/recipe)
add_library(pma-sanitized-units STATIC ${sources} ${runtime}/search/core/Graph.cpp)
pma_sanitize(pma-sanitized-units -O1 -fsanitize=fuzzer-no-link)
target_link_libraries(pma-sanitized-units PUBLIC pma-llvm)

pma_sources(sources ${runtime}/capture ${runtime}/check ${runtime}/coverage ${runtime}/exec
  ${runtime}/parser ${runtime}/search)
list(FILTER sources EXCLUDE REGEX "/Graph\\.cpp$")
add_library(pma-sanitized-runtime STATIC ${sources})
pma_sanitize(pma-sanitized-runtime -O0)
target_link_libraries(pma-sanitized-runtime PUBLIC pma-sanitized-units)

pma_sources(sources fuzz)
add_executable(pma-fuzzer ${sources})
pma_sanitize(pma-fuzzer -O1 -fsanitize=fuzzer)
target_link_libraries(pma-fuzzer PRIVATE pma-sanitized-units)

pma_sources(sources ${runtime}/worker)
add_executable(pma-sanitized-worker ${sources} ${runtime}/worker/WorkerMain.cpp
  ${runtime}/resident/Residents.cpp)
pma_sanitize(pma-sanitized-worker -O0)
target_link_libraries(pma-sanitized-worker PRIVATE pma-sanitized-runtime ${PMA_SECCOMP})

pma_sources(sources ${PROJECT_SOURCE_DIR}/driver)
add_executable(pma-sanitized-driver ${sources} ${PROJECT_SOURCE_DIR}/driver/Main.cpp)
pma_sanitize(pma-sanitized-driver -O0)
# That target makes the table of options.
add_dependencies(pma-sanitized-driver pma-reduce)
target_include_directories(pma-sanitized-driver SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/driver)
target_compile_definitions(pma-sanitized-driver PRIVATE PMA_VERSION="${PROJECT_VERSION}")
target_link_libraries(pma-sanitized-driver PRIVATE pma-sanitized-runtime)
