"""Every option of every tool is run, on a small made land, and none is idle there."""

import json
import shlex
from pathlib import Path

import numpy as np
from support import ROOT, UTM, ToolTest, box, clinic_study, wkt, write_layer, write_raster, xy

A, B, C = xy(550, 550), xy(3550, 550), xy(2050, 1550)
WINDOW = f"{xy(200, 200)},{xy(2500, 2500)}"
PEOPLE = "--population-field population"
DEMAND = """--method demand --trails auto --hamlets --minor nearest --neighbours 16 --density 2
    --spending 900 --grade 9 --hillside 0.3 --valley-width 600 --coarsening 0.3 --town-pull 0.5
    --town-ground 0.3 --town-level 0.1 --settlement-pull 0.2 --ruling-grade 11 --river-crossing 50
    --water-cost 6 --forest-cost 0.4 --mass 0.9 --decay 2 --bundling 0.2 --suburbs 900
    --gateways 0.3 --major-share 0.4"""
TREE = """--method tree --minor rrt --unpruned --seed 2 --distance-weight 2 --slope-weight 2
    --max-slope 50 --water-weight 2 --max-water 9 --foliage-weight 2 --max-foliage 1
    --population-weight 1 --max-population 500 --population-spread 2 --max-road-cost 900
    --roads-per-iteration 5"""
SPANS = """--preset rural --bridges --tunnels --min-span 40 --max-span 400 --bridge-height 9
    --tunnel-depth 15"""
TRAVEL = f"""--roads road.gpkg --people people.gpkg {PEOPLE} --towns people.gpkg --cover cover.tif
    --speeds speeds.csv --closed flood.tif --kinds clinic --wait 5 --vehicle-share 80
    --closing-depth 0.4 --neighbours 8 --open-corners --wading-depth 0.4 --classes primary
    --class-field highway --xy"""
REAL = "--tolerance 200 --classes primary --class-field highway"

RUNS = {
    "terrain": [f"""flat.tif --cell-size 50 --crs {UTM} --source-crs {UTM} --z-unit m
        --largest-void 1 --sea-level 0 --boundary zones.gpkg --bbox=-76,30,-74,50
        --water pond.gpkg --settlement built.tif --vegetation pond.gpkg --friction built.tif
        --barriers pond.gpkg --compress zstd -o o.tif""",
                "flat.tif --size 65 --height-range 0,200 -o o.png"],
    "towns": [f"""t.csv --terrain land.tif --name-field called --x-field e --y-field n --crs {UTM}
        --join more.csv --key code --join-key ref --population-field souls --decimal-mark point
        --major-count 1 --min-population 5 --default-population 9 --snap 200 -o o.gpkg""",
              "built.tif --terrain land.tif --spacing 900 --major-population 2 -o o.gpkg"],
    "network": [f"land.tif towns.gpkg {PEOPLE} {DEMAND} --confidence --buildings pond.gpkg "
                "-o o.gpkg",
                f"land.tif towns.gpkg {TREE} --max-grade 9 --smooth {SPANS} -o o.gpkg",
                """land.tif towns.gpkg --existing road.gpkg --classes primary --class-field highway
                --budget 9 -o o.gpkg"""],
    "score": [f"""n.gpkg road.gpkg {REAL} --boundary zones.gpkg --compare road.gpkg
        --zones zones.gpkg --zone-field name --terrain land.tif --max-angle 40
        --major-classes primary --more-roads pair.gpkg --divided-once --divided-width 40 --seed 2
        -o o.gpkg""", "pair.gpkg pair.gpkg --pair-by name --grid 2000 --no-routing",
              "a.tif road.gpkg --band minutes"],
    "calibrate": [f"""land.tif towns.gpkg road.gpkg {PEOPLE} {REAL} {DEMAND} --block 1500
        --generations 1 --population 4 --csv o.csv -o o.ini""",
                  f"land.tif towns.gpkg road.gpkg {TREE} --sweep slope-weight=1 --repeats 2 "
                  "--csv o.csv"],
    "map": [f"land.tif a.tif --title T --band nearest --window {WINDOW} --size 300 -o o.png"],
    "walk": [f"""land.tif --towns towns.gpkg {PEOPLE} --settlement --sample 2 --no-likelihood
        --neighbours 8 --wading-depth 1 --rounds 2 --wear 0.3 --corridors o.gpkg
        --corridor-share 50 --seed 2 --compress none -o o.tif""",
             "land.tif --paths 3 --cost weighted-height --k 5 -o o.tif",
             "land.tif --origins 1 --cost mizdal --beta 9 -o o.tif",
             "land.tif --paths 3 --cost wheeled --critical-slope 9 -o o.tif",
             "land.tif --paths 3 --cost-table costs.csv -o o.tif"],
    "reach": [f"""land.tif --xy --from {A} --to {B} --cost weighted-height --cost mizdal
        --cost wheeled --cost-table costs.csv --k 5 --beta 9 --critical-slope 9 --neighbours 8
        --wading-depth 1 --towards --limit 90000 --nearest --direction --matrix o.csv
        --paths o.gpkg --corridor --dem-error 1 --runs 4 --error-length 300 --seed 2 --break 900
        --isochrones i.gpkg --towns people.gpkg {PEOPLE} --compress none -o o.tif"""],
    "access": [f"""land.tif sites.gpkg {TRAVEL} --zones zones.gpkg --zone-field name --minutes 20
        --limit 20 --plan pair.gpkg --capacity-field beds --urban pond.gpkg --isochrones i.gpkg
        --matrix o.csv --from people.gpkg --paths p.gpkg --compress none -o o.tif"""],
    "plan": [f"""land.tif sites.gpkg {TRAVEL} --budget 3e6 --prices prices.csv --goal within
        --limit 20 --max-grade 9 --buildings pond.gpkg --trust-people --facility-price 9e5
        --trips 4 --minute-value 0.1 --years 9 --discount-rate 5 --runs 2 --seed 2
        --max-candidates 20 -o o.gpkg""",
             "land.tif sites.gpkg --people people.gpkg --roads road.gpkg --candidates pair.gpkg "
             "--budget 9e6 -o o.gpkg"],
    "locate": [f"""land.tif {TRAVEL} --count 1 --facilities sites.gpkg --candidates people.gpkg
        --goal within --limit 10 --capacity 200 -o o.gpkg""",
               "--matrix times.csv --count 1 -o o.csv"],
    "detours": [f"{TRAVEL.replace('--roads', '')} --terrain land.tif --facilities sites.gpkg "
                "-o o.gpkg"],
    "route": [f"""land.tif --xy --from West --via {C} --to {B} --towns people.gpkg {SPANS}
        --prices prices.csv --buildings pond.gpkg --roads road.gpkg --water pair.gpkg --name R
        --section o.png --csv o.csv --width 6 --max-grade 9 --min-radius 40 --min-k 5 --max-cut 9
        --max-fill 9 --slope-curve 0:0,20:2 --water-curve 0:0,9:2 --vegetation-curve 0:0,1:1
        --curvature-curve 0:0,1:1 --bridge-curve 0:1,90:9 --tunnel-curve 0:1,90:9
        --span-water-curve 0:0,9:1 --neighbours 16 --samples 9 --corridor 5 -o o.gpkg""",
              "land.tif --pairs pair.gpkg --cost mizdal --beta 9 --bridges --exhaustive -o o.gpkg",
              f"land.tif --xy --from {A} --to {C} --alternatives 2 -o o.gpkg"],
    "earthworks": [f"""land.tif road.gpkg --mask m.png --buildings pond.gpkg --cut-fill c.tif
        --mesh o.glb --width 6 --preset rural --prices prices.csv --stations o.csv
        --cross-sections o.pdf --mass-haul h.png --interval 500 --cut-slope 1 --fill-slope 2
        --blend 5 --clearing 9 --cell-size 20 --window {WINDOW} --compress none -o o.tif""",
                   "land.tif road.gpkg --height-range 0,200 --cell-size 50 -o o.png"],
    "villages": ["""land.tif --count 2 --xy --seeds West --towns people.gpkg --max-slope 20
        --radius 250 --cells 9 --spacing 900 --rank compactness --beta 9 --max-grade 9
        --buildings 3 --footprints kinds.csv --seed 2 -o o.gpkg""",
                 "land.tif --count 2 --habitability w.tif -o o.gpkg"],
    "grow": [f"""land.tif --xy --starts {A} --step 20 --turn 0.1 --length 900 --max-grade 9
        --towns {B} --town-radius 90 -o o.gpkg""",
             "--window 0,0,900,900 --density 9 --relief 50 --wavelength 900 --octaves 3 "
             "--sea-level 1 --seed 2 -o o.gpkg"],
    "synth": [f"""--method fbm --window 0,0,900,900 --cell-size 30 --crs {UTM} --relief 50
        --wavelength 900 --octaves 3 --sea-level 1 --seed 2 --forest 0.2 --towns o.gpkg
        --town-count 3 --compress none -o o.tif""",
              "--preset real --size 33 --roughness 0.4 --height-range 0,9000 -o o.png"],
    "study": [f"""--dem flat.tif --towns people.gpkg {PEOPLE} --boundary zones.gpkg
        --settlement built.tif --cell-size 100 --tolerance 200 --water pond.gpkg --roads road.gpkg
        --sea-level 0 --buildings pond.gpkg --max-grade 9 --confidence --trails auto --hamlets
        --spending 900 --smooth --bridges --tunnels --classes primary --zones zones.gpkg
        --zone-field name --max-angle 40 --title T --compress none -o o""",
              "--dem flat.tif --towns people.gpkg --roads road.gpkg --grid 2000 -o o"],
    "fetch": [],
}
# These files run the options that need a server.
ELSEWHERE = {"fetch": ["test_fetch.py"], "study": ["test_fetch.py", "test_study.py"]}


class Options(ToolTest):
    def make_inputs(self):
        clinic_study(self, "West clinic")
        write_layer("zones.gpkg", [(box(0, 0, 5000, 5000), {"name": "All"})])
        write_layer("pond.gpkg", [(box(4000, 4000, 4300, 4300), {})])
        write_layer("pair.gpkg", [(wkt("LINESTRING", (1550, 550), (1550, 3550)),
                                   {"name": "Spur", "highway": "track"})])
        write_layer("sites.gpkg", [(wkt("POINT", (550, 550)), {"amenity": "clinic", "beds": 900})])
        built = np.zeros((50, 50))
        built[20:23, 30:33] = built[40:43, 8:11] = 20
        write_raster("built.tif", built)
        write_raster("cover.tif", np.full((50, 50), 1))
        write_raster("flood.tif", built / 20 * (np.arange(50) > 25))
        for name, text in {
                "t.csv": f"called,e,n,code\nA,{A},a\nB,{B},b", "more.csv": "ref,souls\na,90.5",
                "speeds.csv": "class,speed,mode\n1,5,WALKING\nprimary,50,MOTORIZED",
                "costs.csv": "grade,cost\n-50,2\n0,1\n50,3", "prices.csv": "item,price\ncut_m3,5",
                "times.csv": "from,to,minutes,people\na,b,5,9", "kinds.csv": "width,depth\n8,9"
        }.items():
            Path(name).write_text(text + "\n")
        self.wend("terrain", self.flat, "--water", "pond.gpkg", "--vegetation", "pond.gpkg",
                  "--settlement", "built.tif", "-o", "land.tif")
        self.wend("towns", "people.gpkg", "--terrain", "land.tif", "-o", "towns.gpkg")
        self.wend("network", "land.tif", "towns.gpkg", "-o", "n.gpkg")
        self.wend("walk", "land.tif", "--paths", 3, "-o", "w.tif")

    def test_each_is_run(self):
        self.make_inputs()
        for tool, runs in RUNS.items():
            for run in runs:
                with self.subTest(f"{tool} {run[:40]}"):
                    done = self.run_tool(tool, *shlex.split(run), "--overwrite")
                    self.assertEqual(done.returncode, 0, done.stderr)
                    self.assertNotIn("has no effect", done.stderr)

    def test_none_is_left_out(self):
        self.assertEqual(set(RUNS), {page.stem for page in (ROOT / "docs/tools").glob("*.md")})
        for tool, runs in RUNS.items():
            others = [(ROOT / "tests/cli" / name).read_text() for name in ELSEWHERE.get(tool, [])]
            words = " ".join(runs + others).replace('"', " ").replace("=", " ").split()
            options = json.loads(self.run_tool(tool, "--describe", "json").stdout)["options"]
            with self.subTest(tool):
                self.assertEqual([own["name"] for own in options if not own["positional"]
                                  and own["name"] != "output" and f"--{own['name']}" not in words],
                                 [])
