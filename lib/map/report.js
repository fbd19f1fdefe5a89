// Draws what web_map.cpp wrote. Users' text only ever becomes textContent.
'use strict';

const data = JSON.parse(document.getElementById('data').textContent);
const extent = L.latLngBounds([0, 0], [data.height, data.width]);
const kPixelsPerMm = 4;

// A unit of the map is a metre, so the zoom levels of a region are negative.
const map = L.map('map', {
  crs: L.CRS.Simple,
  minZoom: -20,
  maxZoom: 4,
  zoomSnap: 0.25,
  preferCanvas: true,
  fadeAnimation: false,
  attributionControl: false
});
map.getContainer().style.background = data.around;
map.fitBounds(extent);
map.setMinZoom(map.getZoom() - 2);
L.control.scale({imperial: false}).addTo(map);
const switches = L.control.layers({}, {}, {collapsed: window.innerWidth < 700}).addTo(map);

function element(tag, parent, text = '') {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

// Leaflet takes a layer's name as HTML.
const asHtml = text => element('span', document.createElement('div'), text).innerHTML;

function decode(steps) {
  const points = [];
  for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) {
    x += steps[i] * data.unit;
    y += steps[i + 1] * data.unit;
    points.push(L.latLng(y, x));
  }
  return points;
}

// One path for all the features of a symbol, which keeps a state's roads quick to draw.
function shapesOf(layer, symbol, parts, renderer) {
  const weight = Math.max(0.6, symbol.size * kPixelsPerMm);
  const style = {renderer, weight, color: symbol.colour, interactive: false};
  if (layer.shape === 'line') return [L.polyline(parts, style)];
  if (layer.shape === 'polygon') return [L.polygon(parts, {...style, fillOpacity: symbol.alpha})];
  const dot = {radius: weight / 2 + 0.5, weight: 1, color: '#1c1c1c', fillOpacity: 1};
  return parts.map(([at]) => L.circleMarker(at, {...style, ...dot, fillColor: symbol.colour}));
}

map.createPane('ground').style.zIndex = 300;
const firstShown = data.backdrops.filter(backdrop => backdrop.shown).pop();
for (const backdrop of data.backdrops) {
  backdrop.drawn = L.imageOverlay(backdrop.picture, extent, {pane: 'ground', alt: 'Map'});
  switches.addBaseLayer(backdrop.drawn, asHtml(backdrop.name));
  if (backdrop === firstShown) backdrop.drawn.addTo(map);
}

data.layers.forEach((layer, depth) => {
  const pane = `layer${depth}`;
  Object.assign(map.createPane(pane).style, {zIndex: 400 + depth, opacity: layer.opacity});
  const renderer = L.canvas({pane});
  for (const feature of layer.features) feature[1] = feature[1].map(decode);
  layer.drawn = L.layerGroup(layer.symbols.flatMap((symbol, i) => {
    const parts = layer.features.filter(feature => feature[0] === i).flatMap(feature => feature[1]);
    symbol.used = parts.length > 0;
    return shapesOf(layer, symbol, parts, renderer);
  }));
  switches.addOverlay(layer.drawn, asHtml(layer.title));
  if (layer.shown) layer.drawn.addTo(map);
});

function drawLegend() {
  const legend = document.getElementById('legend');
  legend.replaceChildren();
  const entry = (label, style) => {
    const row = element('div', legend);
    Object.assign(element('span', row).style, style);
    row.append(label);
  };
  for (const layer of data.layers.filter(layer => map.hasLayer(layer.drawn)))
    for (const symbol of layer.symbols.filter(symbol => symbol.used)) {
      const size = layer.shape === 'polygon' ? 12 : Math.max(2, symbol.size * kPixelsPerMm);
      const dot = {width: `${size}px`, border: '1px solid', borderRadius: '50%'};
      const key = {background: symbol.colour, height: `${size}px`};
      entry(symbol.label, layer.shape === 'point' ? {...key, ...dot} : key);
    }
  const {name, range, colours, classes} = data.backdrops.find(one => map.hasLayer(one.drawn)) ?? {};
  if (classes?.length > 0) element('h4', legend, name);
  for (const [label, background] of classes ?? []) entry(label, {background, height: '12px'});
  if (classes?.length === 0)
    entry(`${name}: ${range}`, {background: `linear-gradient(90deg, ${colours})`, height: '12px'});
}
map.on('overlayadd overlayremove baselayerchange', drawLegend);
drawLegend();

const north = L.control({position: 'topleft'});
north.onAdd = () => Object.assign(document.createElement('div'), {id: 'north', textContent: '▲ N'});
north.addTo(map);

// The upper layers' labels come first, and one that would cover another waits for a closer view.
map.createPane('labels').style.zIndex = 600;
const labels = L.layerGroup().addTo(map);
function drawLabels() {
  const kMost = 70;
  const view = map.getBounds();
  const taken = [];
  labels.clearLayers();
  for (const layer of data.layers.filter(one => one.labels && map.hasLayer(one.drawn)).reverse())
    for (const index of layer.labels.order) {
      const {field, steps} = layer.labels;
      const [, [part], values] = layer.features[index];
      const at = part?.[Math.floor(part.length / 2)];
      if (!at || !values[field] || !view.contains(at) || taken.length >= kMost) continue;
      const size = steps ? L.point(22, 22) : L.point(7 * values[field].length, 16);
      const point = map.latLngToContainerPoint(at);
      const around =
          gap => [[gap, -size.y], [gap, 2], [-gap - size.x, -size.y], [-gap - size.x, 2]];
      const offset = (steps ? [5, 16, 28] : [5]).flatMap(around).find(by => {
        const box = L.bounds(point.add(by), point.add(by).add(size));
        return !taken.some(other => other.overlaps(box)) && taken.push(box);
      });
      if (!offset) continue;
      const html = element('span', document.createElement('div'), values[field]);
      const look = {className: steps ? 'step' : 'place', iconSize: size};
      const icon = L.divIcon({...look, html, iconAnchor: L.point(offset).multiplyBy(-1)});
      L.marker(at, {icon, pane: 'labels', interactive: false, keyboard: false}).addTo(labels);
    }
}
map.on('moveend overlayadd overlayremove', drawLabels);
drawLabels();

// In metres; zero inside a polygon.
function distanceTo(layer, parts, at) {
  const here = L.point(at.lng, at.lat);
  let least = Infinity;
  let inside = false;
  for (const part of parts)
    part.forEach((end, i) => {
      const start = part[Math.max(0, i - 1)];
      const [a, b] = [L.point(start.lng, start.lat), L.point(end.lng, end.lat)];
      least = Math.min(least, L.LineUtil.pointToSegmentDistance(here, a, b));
      const crosses = (a.y > here.y) !== (b.y > here.y);
      if (crosses && here.x < a.x + (b.x - a.x) * (here.y - a.y) / (b.y - a.y)) inside = !inside;
    });
  return layer.shape === 'polygon' ? (inside ? 0 : Infinity) : least;
}

// A score's pieces stand in for the roads, which still answer a click.
function answers(layer) {
  const scored = data.layers.some(one => one.name === 'predicted' && map.hasLayer(one.drawn));
  return layer.fields.length > 0 &&
      (map.hasLayer(layer.drawn) || (scored && layer.name === 'roads'));
}

map.on('click', ({latlng}) => {
  const reach = 8 / map.options.crs.scale(map.getZoom());
  const content = document.createElement('div');
  for (const layer of data.layers.filter(answers).reverse()) {
    let [best, least] = [null, reach];
    for (const feature of layer.features) {
      const distance = distanceTo(layer, feature[1], latlng);
      if (distance < least) [best, least] = [feature, distance];
    }
    if (best === null) continue;
    element('b', content, layer.title);
    const table = element('table', content);
    layer.fields.forEach((field, i) => {
      const row = element('tr', table);
      element('th', row, field);
      element('td', row, best[2][i]);
    });
  }
  if (content.hasChildNodes()) L.popup().setLatLng(latlng).setContent(content).openOn(map);
});
