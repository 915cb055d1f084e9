find_package(GTest)
find_package(Python3 COMPONENTS Interpreter)
find_file(PMA_LIT lit.py PATHS ${LLVM_INSTALL_PREFIX}/build/utils/lit)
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
  DEPENDS pma-reduce PMAUnits pma-unit-tests
  USES_TERMINAL)
