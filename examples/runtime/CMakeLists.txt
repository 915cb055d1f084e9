cmake_minimum_required(VERSION 3.20)
project(keep-word CXX)

find_package(pma-reduce REQUIRED)
add_executable(keep-word KeepWordMain.cpp)
target_link_libraries(keep-word PRIVATE pma::pma-runtime)
target_compile_definitions(keep-word PRIVATE
  WORKER="$<TARGET_FILE:pma::pma-worker>")
