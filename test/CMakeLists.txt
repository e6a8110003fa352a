# Every test/DIR/NAME_test.c and NAME_test.sh is the test DIR/NAME. Other .c files in a folder with
# tests are support code for all of them. A folder adds anything else through a tests.cmake.

# Gives a test the program, the source tree and a way to say that it was skipped.
function(ssdsim_add_test name)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E env "SSDSIM=${program}"
           "ROOT=${PROJECT_SOURCE_DIR}" ${ARGN})
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "^SKIPPED: " TIMEOUT 300)
endfunction()

# Builds the example and the registry row of a section of docs/extending.md into a test, as they
# stand there. `rows` are further ones, of the test's own.
function(ssdsim_add_example target section registry rows)
  set(inputs ${PROJECT_SOURCE_DIR}/test/extending.awk ${PROJECT_SOURCE_DIR}/docs/extending.md
             ${PROJECT_SOURCE_DIR}/${registry})
  set(sources ${CMAKE_CURRENT_BINARY_DIR}/${target}_example.c
              ${CMAKE_CURRENT_BINARY_DIR}/${target}_registry.c)
  add_custom_command(OUTPUT ${sources} DEPENDS ${inputs} VERBATIM
                     COMMAND awk -v "section=${section}" -v prefix=${target} -v "rows=${rows}"
                             -f ${inputs})
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "${strict_warnings}")
  target_sources(${target} PRIVATE ${sources})
endfunction()

ssdsim_link_shipped_files()
# The tests' own code is slow to build at -O3, and little of their running time.
if(CMAKE_BUILD_TYPE MATCHES "^Rel")
  add_compile_options(-O1)
endif()

if(SSDSIM_IN_TREE)
  set(program ${PROJECT_SOURCE_DIR}/ssdsim)
else()
  set(program ${PROJECT_BINARY_DIR}/ssdsim)
endif()

file(GLOB_RECURSE support CONFIGURE_DEPENDS *.c)
list(FILTER support EXCLUDE REGEX "_test\\.c$|/test/(fuzz|bench|examples|record)/")
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC ssdsim_internal)

file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.c *_test.sh)
foreach(file ${tests})
  string(REGEX REPLACE "_test\\.(c|sh)$" "" name ${file})
  if(file MATCHES "\\.sh$")
    ssdsim_add_test(${name} sh ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  else()
    string(REPLACE "/" "_" target ${name}_test)
    add_executable(${target} ${file})
    target_link_libraries(${target} PRIVATE test_support)
    ssdsim_add_test(${name} $<TARGET_FILE:${target}>)
  endif()
endforeach()

set(objects "$<TARGET_OBJECTS:engine>$<SEMICOLON>$<TARGET_OBJECTS:setup>$<SEMICOLON>$<TARGET_OBJECTS:commands>")
ssdsim_add_test(circles "OBJECTS=$<JOIN:${objects},:>" sh ${CMAKE_CURRENT_SOURCE_DIR}/circles.sh)

file(GLOB_RECURSE extras CONFIGURE_DEPENDS tests.cmake)
foreach(extra ${extras})
  include(${extra})
endforeach()
