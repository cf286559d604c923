// @ts-check
// Starts the console, and draws it again whenever the board changes.
import { alarmStrip, soundsHorn } from './frame/alarms.js';
import { board, changed, watch } from './frame/board.js';
import { desk } from './frame/desk.js';
import { byId, show } from './frame/dom.js';
import { blow, wakeHorn } from './frame/horn.js';
import { messageLine, staleNotice } from './frame/notices.js';
import { closePanel, redrawPanel } from './frame/panel.js';
import { tabs } from './frame/tabs.js';
import { loadWords, say } from './frame/words.js';
import { staleness } from './link/freshness.js';
import { join } from './link/session.js';
import { calibrationPage } from './pages/calibration.js';
import { handoverPage } from './pages/handover.js';
import { humpPage } from './pages/hump.js';
import { retardersPage } from './pages/retarders.js';
import { signInPage } from './pages/sign-in.js';
import { tracksPage } from './pages/tracks.js';
import { trainsPage } from './pages/trains.js';
import { uncouplerPage } from './pages/uncoupler.js';
import { acceptDroppedLists } from './panels/loading.js';

const LOOK_MS = 200;

/** @type {Record<string, (yard: import('./link/types.js').Yard) => Element>} */
const PAGES = {
  hump: humpPage,
  trains: trainsPage,
  tracks: tracksPage,
  retarders: retardersPage,
  calibration: calibrationPage,
  handover: handoverPage,
  uncoupler: uncouplerPage,
};

function pageName() {
  const asked = location.hash.slice(1).split('/')[0];
  return Object.hasOwn(PAGES, asked) ? asked : 'hump';
}

function draw() {
  const [name, stale] = [pageName(), board.needsToken ? null : staleness()];
  document.body.dataset.page = name;
  document.body.classList.toggle('is-stale', stale !== null);
  document.title = [stale ? say('stale.title') : soundsHorn() && say('alarms.stop'), board.yard?.name, 'HumpControl']
    .filter(Boolean)
    .join(' · ');
  show(byId('desk'), desk(stale));
  show(byId('tabs'), tabs(Object.keys(PAGES), name));
  show(byId('messages'), messageLine());
  show(byId('stale'), stale && staleNotice(stale));
  show(byId('alarms'), alarmStrip(stale !== null));
  blow(soundsHorn() ? 'stop' : stale && board.live && board.isOperator ? 'stale' : null);

  // Last, so that a fault in a page cannot keep the state or an alarm from the operator.
  show(byId('page'), board.needsToken ? signInPage() : board.yard && PAGES[name](board.yard));
  redrawPanel();
}

await loadWords();
watch(draw);
addEventListener('resize', changed);
addEventListener('hashchange', () => {
  closePanel();
  changed();
});

// Silence brings no event, so it is looked for.
setInterval(() => staleness() && changed(), LOOK_MS);
wakeHorn(changed);
acceptDroppedLists();
changed();
join();
