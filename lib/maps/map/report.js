// Draws what web_map.cpp wrote, and details.js then opens it. Users' text only ever becomes
// textContent.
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
const switches = L.control.layers({}, {}, {collapsed: false}).addTo(map);

// Leaflet's own toggle opens at the start of a tap, whose end then falls on a switch.
const toggle = switches.getContainer().querySelector('.leaflet-control-layers-toggle');
toggle.replaceWith(Object.assign(toggle.cloneNode(), {
  textContent: 'Layers',
  onclick: event => {
    event.preventDefault();
    switches.expand();
  }
}));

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
  const dashArray = symbol.dashes?.map(mm => mm * kPixelsPerMm).join();
  if (layer.shape === 'line') return [L.polyline(parts, {...style, dashArray})];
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

if (window.innerWidth < 700) {
  switches.collapse();
  map.on('click', () => switches.collapse());
}

function drawLegend() {
  const legend = document.getElementById('legend');
  legend.replaceChildren();
  const entry = (label, style) => {
    const row = element('div', legend);
    Object.assign(element('span', row).style, style);
    element('bdi', row, label);
  };
  for (const layer of data.layers.filter(layer => map.hasLayer(layer.drawn)))
    for (const symbol of layer.symbols.filter(symbol => symbol.used)) {
      const size = layer.shape === 'polygon' ? 12 : Math.max(2, symbol.size * kPixelsPerMm);
      const dot = {width: `${size}px`, border: '1px solid', borderRadius: '50%'};
      const dashes =
          `repeating-linear-gradient(90deg, ${symbol.colour} 0 5px, transparent 5px 8px)`;
      const key = {background: symbol.dashes ? dashes : symbol.colour, height: `${size}px`};
      entry(symbol.label, layer.shape === 'point' ? {...key, ...dot} : key);
    }
  const backdrop = data.backdrops.find(one => map.hasLayer(one.drawn));
  if (backdrop) element('h4', legend, backdrop.name);
  for (const [label, background] of backdrop?.key ?? [])
    entry(label, {background, height: '12px', outline: '1px solid #ccc'});
}
map.on('overlayadd overlayremove baselayerchange', drawLegend);
drawLegend();

const north = L.control({position: 'topleft'});
north.onAdd = () => Object.assign(document.createElement('div'), {id: 'north', textContent: '▲ N'});
north.addTo(map);

map.createPane('leaders').style.zIndex = 590;
map.createPane('labels').style.zIndex = 600;
const leaderRenderer = L.svg({pane: 'leaders'});
const names = L.layerGroup().addTo(map);

// A number keeps its marker as the map moves, so that the keyboard's focus can stay on it.
const numbers = data.layers.flatMap(layer => (layer.labels?.anchors ?? []).flatMap((at, index) => {
  if (!at) return [];
  const [symbol, , values] = layer.features[index];
  const html = element('span', document.createElement('div'), values[layer.labels.field]);
  const marker = L.marker(at, {
    icon: L.divIcon({className: 'step', iconSize: [26, 26], html}),
    title: values[layer.nameField] ?? '',
    pane: 'labels',
    autoPanOnFocus: false
  });
  const style = {weight: 1.5, color: layer.symbols[symbol].colour, interactive: false};
  const leader = L.polyline([at, at], {...style, renderer: leaderRenderer});
  return [{layer, index, anchor: L.latLng(at), marker, leader}];
}));

const square = (centre, half) => L.bounds(centre.subtract([half, half]), centre.add([half, half]));
const isClear = (box, view, taken) =>
    view.contains(box) && !taken.some(other => other.overlaps(box));

// Each stands on a spiral round its feature, clear of the others and within the map.
function placeNumbers(taken) {
  const view = L.bounds([0, 0], map.getSize());
  for (const {layer, anchor, marker, leader} of numbers) {
    for (const part of [marker, leader])
      map.hasLayer(layer.drawn) ? part.addTo(map) : part.remove();
    if (!map.hasLayer(marker)) continue;
    const from = map.latLngToContainerPoint(anchor);
    let at = from;
    for (let i = 0; i < 400 && view.contains(from); ++i) {
      at = from.add(
          L.point(Math.cos(2.4 * i - 0.8), Math.sin(2.4 * i - 0.8)).multiplyBy(26 + 0.6 * i));
      if (isClear(square(at, 15), view, taken)) break;
    }
    taken.push(square(at, 15));
    marker.setLatLng(map.containerPointToLatLng(at));
    marker.getElement().style.borderColor = leader.options.color;
    leader.setLatLngs([anchor, marker.getLatLng()]);
  }
}

const ruler = document.createElement('canvas').getContext('2d');
ruler.font = getComputedStyle(map.getContainer()).font;

// The upper layers' names come first, and one that would cover another waits for a closer view.
function placeNames(taken) {
  const most = taken.length + 70;
  const view = L.bounds([0, 0], map.getSize());
  names.clearLayers();
  const named = data.layers.filter(one => one.labels && !one.labels.anchors);
  for (const layer of named.filter(one => map.hasLayer(one.drawn)).reverse())
    for (const [rank, index] of layer.labels.order.entries()) {
      const [, [part]] = layer.features[index];
      const text = layer.labels.texts[rank];
      const at = part?.[Math.floor(part.length / 2)];
      if (!at || !text || taken.length >= most) continue;
      const size = L.point(Math.ceil(ruler.measureText(text).width), 16);
      const point = map.latLngToContainerPoint(at);
      const offset = [[5, -16], [5, 2], [-5 - size.x, -16], [-5 - size.x, 2]].find(by => {
        const box = L.bounds(point.add(by), point.add(by).add(size));
        return isClear(box, view, taken) && taken.push(box);
      });
      if (!offset) continue;
      const html = element('span', document.createElement('div'), text);
      const iconAnchor = L.point(offset).multiplyBy(-1);
      const icon = L.divIcon({className: 'place', iconSize: size, html, iconAnchor});
      L.marker(at, {icon, pane: 'labels', interactive: false, keyboard: false}).addTo(names);
    }
}

function drawLabels() {
  const corner = map.getContainer().getBoundingClientRect();
  const taken = [...document.querySelectorAll('.leaflet-control')].map(control => {
    const {left, top, right, bottom} = control.getBoundingClientRect();
    return L.bounds(
        [left - corner.left, top - corner.top], [right - corner.left, bottom - corner.top]);
  });
  placeNumbers(taken);
  placeNames(taken);
}
map.on('moveend overlayadd overlayremove', drawLabels);
drawLabels();
