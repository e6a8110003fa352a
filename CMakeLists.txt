cmake_minimum_required(VERSION 3.16)
project(ssdsim VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Storage simulator: flash internals, a disk model and host policies")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
option(SSDSIM_IN_TREE "Put the program at the top of the source tree" ON)
option(SSDSIM_WERROR "Treat warnings as errors" OFF)
option(SSDSIM_SANITIZE "Build with ASan and UBSan" OFF)
option(SSDSIM_LTO "Optimise at link time; OFF rebuilds in a second" ON)
option(SSDSIM_LTO_LIBRARY "With SSDSIM_LTO, optimise the library in that way too" ON)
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
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
set(data_dir ${CMAKE_INSTALL_FULL_DATADIR}/ssdsim)
file(RELATIVE_PATH bin_to_data ${CMAKE_INSTALL_FULL_BINDIR} ${data_dir})
file(RELATIVE_PATH lib_to_data ${CMAKE_INSTALL_FULL_LIBDIR} ${data_dir})
set_property(SOURCE core/shipped.c PROPERTY COMPILE_DEFINITIONS
             SSDSIM_DATA_FROM_PROGRAM="${bin_to_data}" SSDSIM_DATA_FROM_LIBRARY="${lib_to_data}"
             SSDSIM_DATA_INSTALLED="${data_dir}")

# What is built in this folder finds the presets, traces and plot scripts beside it.
function(ssdsim_link_shipped_files)
  foreach(folder parameters traces plot)
    if(NOT CMAKE_CURRENT_BINARY_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
      file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${CMAKE_CURRENT_BINARY_DIR}/${folder} SYMBOLIC)
    endif()
  endforeach()
endfunction()
ssdsim_link_shipped_files()

# The engine runs for every request. The setup runs once: it reads options, tells formats apart and
# plans workloads. The commands are the program's alone.
file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     core/*.c buffer/*.c ftl/*.c ssd/*.c hybrid/*.c app/run/*.c)
file(GLOB_RECURSE setup_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     core/config*.c core/diag.c core/mqsim/*.c core/options.c core/probe.c core/quantity.c
     core/results.c core/settings.c core/shipped.c core/spelling.c core/strays.c core/unpack.c
     core/trace/detect.c core/trace/formats/claims.c core/trace/formats/*head*.c
     core/trace/formats/fit.c core/trace/formats/guess.c core/trace/workload/*keys.c
     core/trace/workload/*_plan*.c core/trace/workload/fio_file.c core/trace/workload/fio_number.c
     core/trace/workload/fio_section.c app/run/bottleneck.c)
list(APPEND setup_sources app/simulation.c app/locate.c)
list(REMOVE_ITEM engine_sources ${setup_sources})
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} app/*.c)
list(REMOVE_ITEM command_sources ${engine_sources} ${setup_sources} app/main.c app/library.c)

add_library(engine OBJECT EXCLUDE_FROM_ALL ${engine_sources})
add_library(setup OBJECT ${setup_sources})
add_library(commands OBJECT ${command_sources})
add_executable(ssdsim app/main.c)
add_library(libssdsim SHARED app/library.c)
set(product engine setup commands ssdsim libssdsim)

if(SSDSIM_LTO AND CMAKE_BUILD_TYPE MATCHES "^Rel" AND NOT SSDSIM_SANITIZE)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT use_lto)
endif()
if(use_lto)
  add_library(engine_lto OBJECT ${engine_sources})
  list(APPEND product engine_lto)
  # -O3 would only make these slower to build.
  target_compile_options(setup PRIVATE -O2)
  target_compile_options(commands PRIVATE -O2)
  target_compile_options(engine PRIVATE -O2)
endif()

# A request crosses many small files, so the engine is optimised across them.
function(ssdsim_optimise_across_files target)
  set_target_properties(${target} PROPERTIES INTERPROCEDURAL_OPTIMIZATION ON)
  if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    set(inline_more --param=max-inline-insns-auto=120 --param=max-inline-insns-single=300
        --param=inline-unit-growth=100 -falign-functions=64 -flto-partition=one)
    target_compile_options(${target} PRIVATE ${inline_more})
    target_link_options(${target} PRIVATE ${inline_more})
  endif()
endfunction()

set(program_engine engine)
set(library_engine engine)
if(use_lto)
  set(program_engine engine_lto)
  ssdsim_optimise_across_files(engine_lto)
  ssdsim_optimise_across_files(ssdsim)
  if(SSDSIM_LTO_LIBRARY)
    set(library_engine engine_lto)
    ssdsim_optimise_across_files(libssdsim)
  endif()
endif()
target_link_libraries(ssdsim PRIVATE commands setup ${program_engine} m)
target_link_libraries(libssdsim PRIVATE setup ${library_engine} m)

target_include_directories(libssdsim INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/app>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(libssdsim PROPERTIES OUTPUT_NAME ssdsim EXPORT_NAME ssdsim
                      VERSION ${PROJECT_VERSION} SOVERSION 0)
if(SSDSIM_IN_TREE)
  set_target_properties(ssdsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_SOURCE_DIR})
endif()
foreach(target ${product})
  target_compile_options(${target} PRIVATE ${strict_warnings})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
endforeach()

include(app/package/install.cmake)

if(BUILD_TESTING)
  # Tests link the insides. Link-time optimisation would make each of them slow to link, and would
  # hide the calls in which they plant faults.
  add_library(ssdsim_internal STATIC $<TARGET_OBJECTS:engine> $<TARGET_OBJECTS:setup>
              $<TARGET_OBJECTS:commands>)
  target_link_libraries(ssdsim_internal PUBLIC m)
  enable_testing()
  add_subdirectory(test)
endif()
