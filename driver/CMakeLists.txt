add_custom_command(OUTPUT Options.inc
  COMMAND ${LLVM_TOOLS_BINARY_DIR}/llvm-tblgen -gen-opt-parser-defs
    -I ${LLVM_INCLUDE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/options/Options.td
    -o Options.inc
  DEPENDS options/Options.td)

pma_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
add_executable(pma-reduce Main.cpp ${sources} Options.inc)
target_include_directories(pma-reduce SYSTEM PRIVATE
  ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(pma-reduce PRIVATE PMA_VERSION="${PROJECT_VERSION}")
target_link_libraries(pma-reduce PRIVATE pma-runtime)
set_target_properties(pma-reduce PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PMA_BIN_DIR})
add_dependencies(pma-reduce pma-worker pma-parser pma-cc)

# Under these names the program speaks the other tools' dialects.
file(MAKE_DIRECTORY ${PMA_LIBEXEC_DIR})
foreach(name creduce cvise chisel)
  file(CREATE_LINK ../../bin/pma-reduce ${PMA_LIBEXEC_DIR}/${name} SYMBOLIC)
endforeach()

add_executable(pma-cc wrapper/WrapperMain.cpp)
# Loading libc is most of what the wrapper would add to each compile.
include(CheckLinkerFlag)
check_linker_flag(CXX -static PMA_CAN_LINK_STATICALLY)
target_link_options(pma-cc PRIVATE LINKER:--as-needed
  $<$<BOOL:${PMA_CAN_LINK_STATICALLY}>:-static>)
set_target_properties(pma-cc PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY ${PMA_BIN_DIR} INSTALL_RPATH "")
