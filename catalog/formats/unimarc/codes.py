"""UNIMARC's own codes, each with the heading or the MARC 21 code that means the same."""

from catalog.formats.marc.codes import table

ROLES = table(
    """005 act; 010 adp; 020 ann; 030 arr; 040 art; 050 asg; 060 asn; 065 auc; 070 aut; 072 aqt; 075 aft; 080 aui;
    090 aus; 100 ant; 110 bnd; 120 bdd; 130 bkd; 140 bjd; 150 bpd; 160 bsl; 170 cll; 180 ctg; 190 cns; 200 chr;
    205 ctb; 210 cmm; 212 cwt; 220 com; 230 cmp; 240 cmt; 245 ccp; 250 cnd; 255 csp; 260 cph; 270 crr; 273 cur;
    275 dnc; 280 dte; 290 dto; 295 dgg; 300 drt; 305 dis; 310 dst; 320 dnr; 330 dub; 340 edt; 350 egr; 360 etr;
    365 exp; 370 flm; 380 frg; 390 fmo; 400 fnd; 420 hnr; 430 ilu; 440 ill; 450 ins; 460 ive; 470 ivr; 480 lbt;
    490 lse; 500 lso; 510 ltg; 520 lyr; 530 mte; 540 mon; 545 mus; 550 nrt; 555 opn; 557 orm; 560 org; 570 oth;
    580 ppm; 582 pta; 584 inv; 587 pth; 590 prf; 595 res; 600 pht; 610 prt; 620 pop; 630 pro; 635 prg; 640 pfr;
    650 pbl; 651 pbd; 660 rcp; 670 rce; 673 rth; 675 rev; 677 rtm; 680 rbr; 690 sce; 695 sad; 700 scr; 705 scl;
    710 sec; 720 sgn; 721 sng; 723 spn; 725 stn; 727 ths; 730 trl; 740 tyd; 750 tyg; 755 sng; 760 wde; 770 wam;
    018 anm; 062 att; 195 cnd; 202 prf; 206 col; 207 prf; 257 ctb; 303 prf; 355 abr; 385 att; 407 ann; 475 isb; 535 prf;
    605 pre; 632 ard; 633 prd; 637 pdr; 655 ppt; 665 pro; 678 rsr; 726 prf; 753 sll; 920 own"""
)
# MARC 21 has no code for these. Neither 233 nor 236 is simply the composer of the music in hand.
ROLES_IN_WORDS = table(
    """233 composer of adapted work; 236 composer of main musical work; 395 founder; 405 game designer;
    410 graphic technician; 445 impresario; 552 notary; 672 remix artist; 735 transliterator"""
)
# ISO 3166, and MARC's code for the same country.
COUNTRIES = table(
    """GR gr; DE gw; FR fr; IT it; AT au; US xxu; RU ru; ES sp; GB xxk; HU hu; CZ xr; PL pl; CH sz; NL ne; BE be; CY cy;
    DK dk; SE sw; NO no; FI fi; PT po; IE ie; UA un; RO rm; BG bu; RS rb; HR ci; SI xv; SK xo; AL aa; MK xn; TR tu;
    EE er; LV lv; LT li; BY bw; AM ai; GE gs; VA vc; IL is; EG ua; CA xxc; MX mx; CU cu; BR bl; AR ag; JP ja; CN cc;
    KR ko; AU at; ZZ vp"""
)
FORMATS = table(
    """a score; b study score; c vocal score; d chorus score; e condensed score; f score; g condensed score;
    i choir book; j condensed score; l part; o condensed score; p table book"""
)
NOTATIONS = table("f graphic notation; h tablature")
AUDIENCES = table("a juv; b pre; c pri; d pad; e ado; k adu; m gen")
# Beyond the two-letter forms that MARC 21 has too.
FORMS = table(
    """ai Songs; ant Antiphons (Music); bar Barcaroles; bcs Lullabies; bol Boleros (Music); chs Children's songs;
    cho Operas; csn Songs; ctd Dance music; drs Songs; faf Fanfares; frs Medleys (Music); fso Folk songs;
    gai Galliards (Music); gav Gavottes (Music); gle Part songs; inm Incidental music; lby Lullabies; mdy Songs;
    mim Marches (Music); mth Methods (Music); mut Dramatic music; nat National anthems; noe Christmas music;
    ops Operas; opu Operas; plk Polkas (Music); pot Medleys (Music); prd Preludes (Music); psa Psalms (Music);
    res Responses (Music); rev Revues; rmz Songs; rum Rumbas (Music); scc Cantatas; scs Sacred songs;
    smb Sambas (Music); spi Spirituals (Songs); sww Songs without words (Instrumental music); tng Tangos (Music);
    voc Vocalises; dui Chamber music; qua Chamber music; qui Chamber music; sex Chamber music; spt Chamber music;
    oct Chamber music; non Chamber music; tri Chamber music; ar Arias; ari Arias; li Songs; opb Operas; opc Operas;
    opf Operas; trl Operas; syc Concertos"""
)
RANGES = table("a sopranino; b soprano; c alto; d tenor; e baritone; f bass; g contrabass; j high; k medium; l low")
