# What building and testing need from conda-forge; see docs/installing.md.
name: wend
channels: [conda-forge]
dependencies:
  - gcc_linux-64 =15
  - gxx_linux-64 =15
  - cmake >=3.25
  - ninja
  - pkg-config
  - libgdal-core >=3.13
  - libgdal-netcdf
  - proj >=9.9
  - geos
  - libcurl
  - fmt >=12
  - libboost-devel
  - tbb-devel
  - libhwy
  - nlohmann_json
  - pugixml
  - bzip2
  - zlib
  - expat
  - cairo
  - freetype
  - font-ttf-dejavu-sans-mono
  - fonts-conda-forge
  - ca-certificates
  # For the tests.
  - gtest
  - rapidcheck
  - openmpi
  - gdal
  - numpy
  - assimp
