cmake_minimum_required(VERSION 3.16)
project(ssdsim VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Storage simulator: flash internals, a disk model and host policies")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(SSDSIM_IN_TREE "Put the program at the top of the source tree" ON)
option(SSDSIM_WERROR "Treat warnings as errors" OFF)
option(SSDSIM_SANITIZE "Build with ASan and UBSan" OFF)
option(SSDSIM_LTO "Optimise at link time" ON)
option(BUILD_TESTING "Build the tests" ON)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64 SSDSIM_VERSION="${PROJECT_VERSION}")
# Fused multiply-adds would make results differ from one processor to another.
add_compile_options(-ffp-contract=off -Wall -Wextra $<$<BOOL:${SSDSIM_WERROR}>:-Werror>)
# Packing the two halves of a sector mask into a vector stalls on the stores that made them.
add_compile_options(-fno-tree-slp-vectorize)
set(strict_warnings -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes
    -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla)
if(SSDSIM_SANITIZE)
  add_compile_definitions(SSDSIM_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
file(RELATIVE_PATH bin_to_data ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/ssdsim)
set_property(SOURCE core/shipped.c PROPERTY COMPILE_DEFINITIONS
             SSDSIM_DATA_FROM_PROGRAM="${bin_to_data}"
             SSDSIM_DATA_INSTALLED="${CMAKE_INSTALL_FULL_DATADIR}/ssdsim")

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS
     core/*.c buffer/*.c ftl/*.c ssd/*.c hybrid/*.c app/run/*.c)
list(APPEND engine_sources ${PROJECT_SOURCE_DIR}/app/simulation.c ${PROJECT_SOURCE_DIR}/app/locate.c)
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS app/*.c)
list(REMOVE_ITEM command_sources ${engine_sources}
     ${PROJECT_SOURCE_DIR}/app/main.c ${PROJECT_SOURCE_DIR}/app/library.c)

add_library(engine OBJECT ${engine_sources})
add_library(commands OBJECT ${command_sources})
add_executable(ssdsim app/main.c)
add_library(libssdsim SHARED app/library.c)
target_link_libraries(ssdsim PRIVATE commands engine m)
target_link_libraries(libssdsim PRIVATE engine m)
target_include_directories(libssdsim INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/app>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(libssdsim PROPERTIES OUTPUT_NAME ssdsim EXPORT_NAME ssdsim
                      VERSION ${PROJECT_VERSION} SOVERSION 0)
if(SSDSIM_IN_TREE)
  set_target_properties(ssdsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_SOURCE_DIR})
endif()

# The hot path crosses many small files, so the product is optimised across them.
if(SSDSIM_LTO AND CMAKE_BUILD_TYPE MATCHES "^Rel" AND NOT SSDSIM_SANITIZE)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT use_lto)
endif()
set(inline_more --param=max-inline-insns-auto=120 --param=max-inline-insns-single=300
    --param=inline-unit-growth=100 -falign-functions=64 -flto-partition=one)
foreach(target engine commands ssdsim libssdsim)
  target_compile_options(${target} PRIVATE ${strict_warnings})
  if(use_lto AND CMAKE_C_COMPILER_ID STREQUAL GNU)
    target_compile_options(${target} PRIVATE ${inline_more})
    target_link_options(${target} PRIVATE ${inline_more})
  endif()
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON
                        C_VISIBILITY_PRESET hidden INTERPROCEDURAL_OPTIMIZATION "${use_lto}")
endforeach()

include(app/package/install.cmake)

if(BUILD_TESTING)
  # Tests link the insides. Link-time optimisation would make each of them slow to link, and would
  # hide the calls in which they plant faults.
  if(use_lto)
    add_library(ssdsim_internal STATIC ${engine_sources} ${command_sources})
  else()
    add_library(ssdsim_internal STATIC $<TARGET_OBJECTS:engine> $<TARGET_OBJECTS:commands>)
  endif()
  target_link_libraries(ssdsim_internal PUBLIC m)
  enable_testing()
  add_subdirectory(test)
endif()
