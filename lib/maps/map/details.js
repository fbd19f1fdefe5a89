// Opens the features that report.js drew: by a click, a number, a table's row or the keyboard.

const kPopupMargin = 12;
const rowOf = (layer, index) => document.querySelector(
    `tr[data-layer="${data.layers.indexOf(layer)}"][data-feature="${index}"]`);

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

function markRow(row) {
  document.querySelector('tr.chosen')?.classList.remove('chosen');
  row?.classList.add('chosen');
}

function describe(layer, index, content) {
  element('b', content, layer.title);
  const table = element('table', content);
  layer.features[index][2].forEach((value, i) => {
    if (value === '') return;
    const row = element('tr', table);
    element('th', row, layer.fields[i]);
    element('td', row, value);
  });
  const row = rowOf(layer, index);
  if (!row) return;
  element('button', content, 'Show in the table').addEventListener('click', () => {
    markRow(row);
    row.querySelector('button').focus({preventScroll: true});
    row.scrollIntoView({block: 'center'});
  });
}

const highlight = L.layerGroup().addTo(map);
let cameFrom = null;

// Each of the found is [layer, index]. The focus moves into the popup, and Escape takes it back.
function open(found, at, reading = null) {
  const focused = document.activeElement;
  if (!focused.closest('.leaflet-popup')) cameFrom = focused;
  const content = Object.assign(document.createElement('div'), {tabIndex: -1, role: 'dialog'});
  for (const [layer, index] of found) describe(layer, index, content);
  if (reading) {
    element('b', content, reading.name);
    element('p', content, reading.text);
  }
  const {x, y} = map.getSize();
  L.popup({
     maxWidth: Math.min(340, x - 80),
     maxHeight: 0.55 * y,
     autoPanPadding: [kPopupMargin, kPopupMargin]
   })
      .setLatLng(at)
      .setContent(content)
      .openOn(map);
  const [layer, index] = found[0] ?? [];
  const glow = {renderer: leaderRenderer, color: '#ffd400', opacity: 0.6, interactive: false};
  if (layer && layer.shape !== 'point')
    L.polyline(layer.features[index][1], {...glow, weight: 10}).addTo(highlight);
  markRow(rowOf(layer, index));
  content.focus({preventScroll: true});
}

// A control gives way to a popup that it would cover.
let popup = null;
function hideCoveringControls() {
  const own = popup?.getElement().getBoundingClientRect();
  for (const control of document.querySelectorAll('.leaflet-control')) {
    const {left, right, top, bottom} = control.getBoundingClientRect();
    const covers =
        own && left < own.right && own.left < right && top < own.bottom && own.top < bottom;
    control.style.visibility = covers ? 'hidden' : '';
  }
}
map.on('popupopen', event => popup = event.popup);
map.on('popupclose', () => {
  popup = null;
  highlight.clearLayers();
});
map.on('popupopen popupclose move', hideCoveringControls);
document.addEventListener('keydown', event => {
  if (event.key !== 'Escape' || !popup) return;
  event.stopPropagation();  // Leaflet fails on a key from an element that is gone.
  map.closePopup();
  cameFrom?.focus();
}, true);

function goTo(layer, index, zoom = true) {
  const points = layer.features[index][1].flat();
  const at = L.latLng(layer.labels?.anchors?.[index] ?? points[Math.floor(points.length / 2)]);
  if (!at) return;
  if (zoom) {
    const closest = map.getBoundsZoom(extent) + 3;
    map.stop().fitBounds(
        L.latLngBounds([at, ...points]).pad(0.5), {maxZoom: closest, animate: false});
    map.getContainer().scrollIntoView({block: 'nearest'});
  }
  open([[layer, index]], at);
}

// A score's pieces stand in for the roads, which still answer a click.
function answers(layer) {
  const scored = data.layers.some(one => one.name === 'predicted' && map.hasLayer(one.drawn));
  return layer.fields.length > 0 &&
      (map.hasLayer(layer.drawn) || (scored && layer.name === 'roads'));
}

for (const {readings} of data.backdrops)
  if (readings) readings.image = Object.assign(new Image(), {src: readings.picture});

// The value of the raster that is shown; a pixel's colour is the number of its text.
function readingAt(at) {
  const {name, readings} = data.backdrops.find(one => map.hasLayer(one.drawn)) ?? {};
  if (!readings) return null;
  const pixel = document.createElement('canvas').getContext('2d');
  pixel.drawImage(
      readings.image, -Math.floor((at.lng - readings.left) / readings.side),
      -Math.floor((readings.top - at.lat) / readings.side));
  const [red, green, blue] = pixel.getImageData(0, 0, 1, 1).data;
  const text = readings.texts[red << 16 | green << 8 | blue];
  return text ? {name, text: readings.exact ? text : `${text}, near here`} : null;
}

function openAt(at, pixels) {
  const found = data.layers.filter(answers).reverse().flatMap(layer => {
    let [best, least] = [null, pixels / map.options.crs.scale(map.getZoom())];
    layer.features.forEach((feature, index) => {
      const distance = distanceTo(layer, feature[1], at);
      if (distance < least) [best, least] = [index, distance];
    });
    return best === null ? [] : [[layer, best]];
  });
  const reading = readingAt(at);
  if (found.length > 0 || reading) open(found, at, reading);
}

const isPress = ({key}) => key === 'Enter' || key === ' ';
map.on('click', ({latlng}) => openAt(latlng, 8));
map.getContainer().addEventListener('keydown', event => {
  if (isPress(event) && event.target === map.getContainer()) openAt(map.getCenter(), 40);
});
map.getPane('labels').addEventListener('focusin', ({target}) => {
  const number = numbers.find(({marker}) => marker.getElement() === target);
  if (number && target.matches(':focus-visible'))
    map.stop().panInside(number.anchor, {padding: [60, 60], animate: false});
});
for (const {layer, index, marker} of numbers) {
  marker.on('click', () => goTo(layer, index, false));
  marker.on('keydown', ({originalEvent}) => {
    if (!isPress(originalEvent)) return;
    originalEvent.preventDefault();
    goTo(layer, index, false);
  });
}

for (const row of document.querySelectorAll('tr[data-feature]')) {
  const cell = row.querySelector('td:not(.n, .more)') ?? row.cells[0];
  const text = cell.textContent;
  cell.replaceChildren();
  element('button', cell, text);
  row.addEventListener('click', () => goTo(data.layers[row.dataset.layer], +row.dataset.feature));
}

const finder = document.getElementById('find');
function listFeatures() {
  const layer = data.layers[finder.layer.value];
  const options = document.createDocumentFragment();
  layer?.features.forEach(
      ([, , values], index) => options.append(
          new Option(values[layer.nameField] || `${layer.title} ${index + 1}`, index)));
  finder.feature.replaceChildren(options);
}
for (const layer of data.layers.filter(one => one.fields.length * one.features.length > 0)
         .reverse())
  finder.layer.add(new Option(layer.title, data.layers.indexOf(layer)));
finder.hidden = finder.layer.length === 0;
finder.layer.addEventListener('change', listFeatures);
finder.addEventListener('submit', event => {
  event.preventDefault();
  goTo(data.layers[finder.layer.value], +finder.feature.value);
});
listFeatures();

// A table that is too wide for the screen becomes a list of cards.
const wideTables = [...document.querySelectorAll('.wide')];
function fitTables() {
  for (const box of wideTables) {
    box.classList.remove('cards');
    box.classList.toggle('cards', box.scrollWidth > box.clientWidth && !box.matches('.all'));
  }
}
for (const box of wideTables) {
  const [head, ...rows] = box.querySelector('table').rows;
  for (const row of rows)
    for (const cell of row.cells) cell.dataset.heading = head.cells[cell.cellIndex].textContent;
  if (!box.querySelector('.more')) continue;
  const label = element('label', document.createElement('div'));
  label.className = 'screen';
  Object.assign(element('input', label), {type: 'checkbox'}).addEventListener('change', () => {
    box.classList.toggle('all');
    fitTables();
  });
  label.append(' All columns');
  box.after(label);
}
window.addEventListener('resize', fitTables);
fitTables();
