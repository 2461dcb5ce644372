import { z } from 'zod';
import type { SymbolKind } from '../links/types.js';
import { inventoryFormat, inventoryVersion } from '../render/inventory.js';

const [text, flag] = [z.string().optional(), z.boolean().optional()];
const texts = z.array(z.string()).optional();

/** Fields and kinds that it does not know are passed over, so that a later release can add some. */
export const inventorySchema = z.object({
  format: z.literal(inventoryFormat),
  version: z.literal(inventoryVersion),
  title: z.string(),
  libraries: z.array(
    z.object({
      name: z.string(),
      page: z.string(),
      failed: flag,
      hiddenAssumptions: z.number().optional(),
      names: z.array(
        z.object({
          name: z.string(),
          kind: z.string().transform((kind) => kind as SymbolKind),
          anchor: text,
          type: text,
          shape: text,
          mentions: texts,
          statement: text,
          summary: text,
          opaque: flag,
          deprecated: text,
          assumed: z.enum(['axiom', 'admitted', 'unchecked']).optional(),
          restsOn: texts,
          plumbing: flag,
        }),
      ),
    }),
  ),
});
