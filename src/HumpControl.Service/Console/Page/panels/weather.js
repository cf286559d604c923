// @ts-check
// Typed-in weather, for as long as there is no station's.
import { ask } from '../frame/form.js';
import { say } from '../frame/words.js';
import { give } from '../link/orders.js';
import { signature } from './signature.js';

export const typeWeather = () =>
  ask(
    {
      title: say('order.set_weather'),
      note: say('weather.note'),
      fields: [
        { name: 'wind_mps', kind: 'number', range: [0, 60] },
        { name: 'wind_from_deg', kind: 'number', range: [0, 360] },
        { name: 'temperature_c', kind: 'number', range: [-70, 60] },
        signature(true),
      ],
      action: say('form.enter'),
    },
    answers => give('set_weather', answers),
  );
