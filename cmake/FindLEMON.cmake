# Finds the LEMON headers and defines LEMON::LEMON. The matching algorithms are templates, so
# nothing is linked and the built module needs no LEMON at run time.
find_path(
  LEMON_INCLUDE_DIR lemon/matching.h
  HINTS ENV LEMON_ROOT ENV CONDA_PREFIX "${PROJECT_SOURCE_DIR}/.deps/usr"
  PATH_SUFFIXES include)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(
  LEMON
  REQUIRED_VARS LEMON_INCLUDE_DIR
  REASON_FAILURE_MESSAGE
    "rrgmatch needs the headers of the LEMON graph library. Get them with `apt-get install liblemon-dev` (Debian, Ubuntu), with `make` in a checkout (needs no root), or with `conda env create -f envs/rrgmatch.yaml`. Or set LEMON_ROOT to the folder that holds include/lemon."
)

if(LEMON_FOUND AND NOT TARGET LEMON::LEMON)
  add_library(LEMON::LEMON INTERFACE IMPORTED)
  # Only LEMON's folder is shown: a compiler with its own system headers, such as conda's or one for
  # another processor, must not see those beside it in /usr/include.
  set(alone "${PROJECT_BINARY_DIR}/include")
  file(MAKE_DIRECTORY "${alone}")
  file(CREATE_LINK "${LEMON_INCLUDE_DIR}/lemon" "${alone}/lemon" SYMBOLIC)
  target_include_directories(LEMON::LEMON INTERFACE "${alone}")
  target_compile_definitions(LEMON::LEMON INTERFACE LEMON_ONLY_TEMPLATES)
endif()
