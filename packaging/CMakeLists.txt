# The programs find each other by relative paths, so these folders are fixed,
# and the tree can be moved as a whole.
install(TARGETS pma-reduce pma-cc EXPORT pma DESTINATION bin)
install(TARGETS pma-worker pma-parser EXPORT pma DESTINATION libexec/pma-reduce)
install(TARGETS pma-resident pma-hook pma-relay DESTINATION libexec/pma-reduce)
install(TARGETS PMAUnits pma-runtime pma-units pma-llvm EXPORT pma DESTINATION lib)
install(FILES ${PMA_LIBEXEC_DIR}/creduce ${PMA_LIBEXEC_DIR}/cvise
  ${PMA_LIBEXEC_DIR}/chisel ${PMA_LIBEXEC_DIR}/Tracer.c DESTINATION libexec/pma-reduce)
# These are the headers that examples/runtime needs. The rest are our own.
foreach(header search/Search.h search/core/Options.h search/core/Session.h
    exec/Workers.h parser/FrontEnd.h check/Check.h recipe/Shell.h support/Memory.h
    text/Diagnostic.h text/Edit.h text/Program.h text/Tokens.h
    units/Passes.def units/Passes.h units/Unit.h)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${PROJECT_SOURCE_DIR}/runtime/${header}
    DESTINATION include/pma-reduce/runtime/${folder})
endforeach()
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CHANGELOG.md
  DESTINATION share/doc/pma-reduce)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples
  DESTINATION share/doc/pma-reduce)
install(FILES completion.bash DESTINATION share/bash-completion/completions
  RENAME pma-reduce)
install(FILES completion.zsh DESTINATION share/zsh/vendor-completions
  RENAME _pma-reduce)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(pma-reduce-config-version.cmake
  COMPATIBILITY AnyNewerVersion)
install(EXPORT pma NAMESPACE pma:: FILE pma-reduce-config.cmake
  DESTINATION lib/cmake/pma-reduce)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/pma-reduce-config-version.cmake
  DESTINATION lib/cmake/pma-reduce)

# The options of a man page come from --help, so they cannot go stale.
find_program(PMA_HELP2MAN help2man)
if(PMA_HELP2MAN)
  foreach(name pma-reduce pma-cc)
    add_custom_command(OUTPUT ${name}.1
      COMMAND ${PMA_HELP2MAN} --no-info --no-discard-stderr
        --version-string=${PROJECT_VERSION} --output=${name}.1
        --include=${CMAKE_CURRENT_SOURCE_DIR}/${name}.h2m $<TARGET_FILE:${name}>
      DEPENDS ${name} ${name}.h2m VERBATIM)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.1 DESTINATION share/man/man1)
  endforeach()
  add_custom_target(pma-man ALL DEPENDS pma-reduce.1 pma-cc.1)
else()
  message(WARNING "help2man is missing, so no man pages will be installed")
  add_custom_target(pma-man)
endif()

set(CPACK_GENERATOR DEB)
if(PMA_IS_SELF_CONTAINED)
  list(APPEND CPACK_GENERATOR TGZ)
endif()
set(CPACK_PACKAGE_FILE_NAME pma-reduce-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The pma-reduce developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "test-case reducer for compiler bugs")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "Turns a huge C or C++ file that crashes GCC or Clang, or is miscompiled,
into a few lines to file. It can stand in for C-Reduce, C-Vise and CHISEL.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "gcc, clang-${LLVM_VERSION_MAJOR}, llvm-${LLVM_VERSION_MAJOR}, libclang-rt-${LLVM_VERSION_MAJOR}-dev, frama-c-base")
if(LLVM_VERSION_MAJOR LESS 22)
  string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", clang-22, libclang-rt-22-dev")
endif()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "slurm-client, llvm-${LLVM_VERSION_MAJOR}-dev, libclang-cpp${LLVM_VERSION_MAJOR}-dev")
include(CPack)
