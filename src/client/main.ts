import { setUpCards } from './cards.js';
import { setUpCopying } from './copying.js';
import type { PageSettings } from './data.js';
import { openListsOnArrival, setUpFolding } from './folding.js';
import { setUpGraph } from './graph.js';
import { keepPlaceOnReload, keepPlaceOnViewSwitch } from './place.js';
import { setUpScheme } from './scheme.js';
import { setUpSearch } from './search.js';
import { setUpSidebar } from './sidebar.js';
import { setUpStepping } from './stepping.js';

// This runs in the page's head. A theme may leave out any part of the page, so each feature looks for its own.
const settings = JSON.parse(document.currentScript!.dataset.page!) as PageSettings;
document.documentElement.classList.add('scripted');
setUpScheme();

document.addEventListener('DOMContentLoaded', () => {
  setUpSidebar(settings.href);
  setUpSearch();
  setUpFolding();
  setUpCopying();
  openListsOnArrival();
  if (settings.states) setUpStepping(settings.states);
  setUpCards(settings);
  setUpGraph();
  keepPlaceOnViewSwitch(new Set(settings.notInOtherView));
  keepPlaceOnReload();
});
