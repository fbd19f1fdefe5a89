# What building Wend and its C++ tests needs from conda-forge; see docs/installing.md.
name: wend
channels: [conda-forge]
dependencies:
  - gcc_linux-64 =15
  - gxx_linux-64 =15
  - cmake >=3.25
  - ninja
  - pkg-config
  - libgdal-core >=3.13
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
  - libtiff
  - isa-l
  - expat
  - cairo
  - pango
  - glib
  - harfbuzz
  - fonts-conda-forge
  - ca-certificates
  - gtest
  - rapidcheck
  - openmpi
  - assimp
  - poppler
