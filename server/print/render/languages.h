/* The printer languages. Each parser draws a whole job on the page model. */
#ifndef SERVER_PRINT_RENDER_LANGUAGES_H
#define SERVER_PRINT_RENDER_LANGUAGES_H

#include "protocol/wire.h"
#include "server/print/render/page.h"

void text_print(struct page *page, struct reader job);
void escp9_print(struct page *page, struct reader job);
void escp24_print(struct page *page, struct reader job);
void proprinter_print(struct page *page, struct reader job);
void pcl_print(struct page *page, struct reader job);

#endif
