import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Pool } from '../../src/checking/pool.js';

test('the most urgent job starts first, and none starts once the pool is closed', async () => {
  const pool = new Pool(1);
  const started = [];
  const run = (urgency) => pool.run(urgency, async () => started.push(urgency));
  void run(1);
  await Promise.all([run(2), run(3)]);
  pool.close();
  await setTimeout(20);
  expect(started).toEqual([3, 2]);
});
